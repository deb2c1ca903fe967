// What Linux tells of its processes.
import { readFileSync, readdirSync } from "node:fs";

export interface LiveProcess {
  readonly pid: number;
  readonly parent: number;
  readonly group: number;
  /** In ticks since the machine started. Ids are used again, but not together with this. */
  readonly born: number;
}

/** Undefined if it is gone or a zombie. Throws if that cannot be told for want of descriptors. */
export function liveProcess(pid: number): LiveProcess | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "utf8");
    // The fields follow the program's name, which can hold anything.
    const { 0: state, 1: parent, 2: group, 17: threads, 19: born } = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    // A process whose first thread has ended shows as a zombie while the others still run.
    if (state === "Z" && Number(threads) <= 1) return undefined;
    return { pid, parent: Number(parent), group: Number(group), born: Number(born) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EMFILE" || code === "ENFILE") throw error;
    return undefined;
  }
}

export function* liveProcesses(): Generator<LiveProcess> {
  for (const entry of readdirSync("/proc")) {
    const live = /^\d+$/.test(entry) ? liveProcess(Number(entry)) : undefined;
    if (live) yield live;
  }
}
