import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { liveProcess, liveProcesses } from "./process-table.js";
import { systemProgram } from "./system.js";

const GRACE = 10_000;
/** A process that waits on a dead disk outlasts even SIGKILL, and must not hold up its job for ever. */
const AFTER_KILL = 5_000;

/** Ends every process of the group that `leader` started, and returns as soon as none is left. */
export async function endGroup(leader: number, grace = GRACE): Promise<void> {
  if (process.platform === "win32") return endTree(leader);
  await untilFormed(leader);
  signalGroup(leader, "SIGTERM");
  // A stopped process acts on SIGTERM only once it runs again.
  signalGroup(leader, "SIGCONT");
  await untilGone(leader, grace);
  // Also where the group seems gone: a member can fork and exit while /proc is being read.
  if (signalGroup(leader, "SIGKILL")) await untilGone(leader, AFTER_KILL);
}

/** A shell that another shell has just forked leads its group only a moment later. */
async function untilFormed(leader: number): Promise<void> {
  const deadline = performance.now() + AFTER_KILL;
  while (!signalGroup(leader, 0) && isThere(leader) && performance.now() < deadline) await sleep(2);
}

function isThere(pid: number): boolean {
  try {
    return liveProcess(pid) !== undefined;
  } catch {
    return false;
  }
}

async function untilGone(group: number, patience: number): Promise<void> {
  const deadline = performance.now() + patience;
  for (let pause = 2; performance.now() < deadline; pause = Math.min(pause * 2, 200)) {
    await sleep(pause);
    if (!signalGroup(group, 0) || hasOnlyZombies(group)) return;
  }
}

/** Gives whether any member could be signalled. */
function signalGroup(group: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-group, signal);
  } catch {
    return false;
  }
}

/** Linux counts zombies as members, and the first process of a container may never reap them. */
function hasOnlyZombies(group: number): boolean {
  if (process.platform !== "linux") return false;
  try {
    for (const live of liveProcesses()) if (live.group === group) return false;
    return true;
  } catch {
    return false;
  }
}

/** Windows has no polite way to end a console program. */
async function endTree(root: number): Promise<void> {
  const program = systemProgram("taskkill.exe", process.env.SystemRoot);
  const taskkill = spawn(program, ["/PID", `${root}`, "/T", "/F"], { stdio: "ignore", windowsHide: true });
  await once(taskkill, "exit").catch(() => undefined);
}
