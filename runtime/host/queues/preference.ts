import type { Database } from "../../store/index.js";
import type { RunData } from "../runs/change.js";
import type { Queue } from "./queue.js";

/**
 * The member that a run should get, if that can take it now. Otherwise the queue's algorithm chooses.
 * It is asked in the commit that looks for the run's seat.
 */
export function preferredMember(
  _tx: Database,
  _queue: Queue,
  _run: RunData,
  _now: number,
): Promise<string | undefined> {
  return Promise.resolve(undefined);
}
