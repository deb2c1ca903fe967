// The ids in a record may have gone to other processes since. None is signalled without proof that it is still ours.
import { spawnSync } from "node:child_process";
import { readFileSync, statSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import {
  type Account,
  type CommandState,
  MARK_VARIABLE,
  type ProcessIdentity,
  endGroup,
  liveProcess,
  liveProcesses,
} from "../calls/index.js";
import { bootId } from "./boot.js";

const ON_LINUX = process.platform === "linux";

export function keeperLives({ claim }: CommandState): boolean {
  if (claim?.boot !== bootId()) return false;
  try {
    return ON_LINUX ? isStill(claim.keeper) : process.kill(claim.keeper.pid, 0);
  } catch {
    // On Linux we are out of descriptors, and will ask again.
    return ON_LINUX;
  }
}

/** Ends what is left of a command's process group. */
export async function endRemains({ claim, shell }: CommandState, account: Account | undefined): Promise<void> {
  if (claim?.boot !== bootId()) return;
  if (shell && isStill(shell)) return endGroup(shell.pid);
  if (!ON_LINUX) return;
  // The shell is gone, or the keeper died before it could write down which one it was.
  const groups = new Set<number>();
  let seen = 0;
  for (const { pid, group } of liveProcesses()) {
    const marked = !shell || group === shell.pid ? bearsMark(pid, claim.mark) : false;
    if (marked ?? (shell && account && ownerOf(pid) === account.uid)) groups.add(group);
    if (++seen % 32 === 0) await nextTurn();
  }
  await Promise.all([...groups].map((group) => endGroup(group)));
}

function isStill({ pid, born }: ProcessIdentity): boolean {
  if (ON_LINUX) return liveProcess(pid)?.born === born;
  const ps = spawnSync("/bin/ps", ["-o", "lstart=", "-p", `${pid}`], { encoding: "utf8", env: { TZ: "UTC" } });
  return Math.abs(Date.parse(`${ps.stdout} UTC`) - born) < 2000;
}

/** Undefined if we may not look, as root may not in most containers. */
function bearsMark(pid: number, mark: string): boolean | undefined {
  try {
    return readFileSync(`/proc/${pid}/environ`).includes(`${MARK_VARIABLE}=${mark}\0`);
  } catch {
    return undefined;
  }
}

function ownerOf(pid: number): number | undefined {
  return statSync(`/proc/${pid}`, { throwIfNoEntry: false })?.uid;
}
