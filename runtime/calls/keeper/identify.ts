import { liveProcess } from "../command/process-table.js";
import type { ProcessIdentity } from "./record.js";

/** With `parent`, any process but a child of that one counts as gone. */
export function identify(pid: number, parent?: number): ProcessIdentity {
  if (process.platform !== "linux") return { pid, born: Date.now() };
  try {
    const live = liveProcess(pid);
    return { pid, born: live && (parent ?? live.parent) === live.parent ? live.born : 0 };
  } catch {
    // Out of descriptors. It cannot be recognised later, but it must not be taken for gone.
    return { pid, born: -1 };
  }
}
