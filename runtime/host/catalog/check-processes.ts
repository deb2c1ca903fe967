// The processes that make checks. One that rests serves the next check of any host in this process, since a start takes
// half a second and it keeps nothing of a check. It does not keep this process alive, and ends with it.
import { type ChildProcess, fork } from "node:child_process";
import { programFile } from "../../runner/index.js";

const MB = 1024 * 1024;
const resting = new Map<ChildProcess, { readonly memory: number; readonly timer: NodeJS.Timeout }>();

/** `memory` is its limit, in bytes. */
export function takeProcess(memory: number): ChildProcess {
  for (const [child, rest] of resting) {
    if (rest.memory !== memory) continue;
    clearTimeout(rest.timer);
    resting.delete(child);
    return child;
  }
  const child = fork(programFile("check-documents"), {
    execArgv: [`--max-old-space-size=${Math.ceil(memory / MB)}`],
    env: {},
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  child.on("error", () => endProcess(child)).on("exit", () => endProcess(child));
  // The time limit of a check keeps the host alive for it.
  child.unref();
  child.channel?.unref();
  return child;
}

/** It ends after `idle` milliseconds without work. */
export function restProcess(child: ChildProcess, memory: number, idle: number): void {
  resting.set(child, { memory, timer: setTimeout(() => endProcess(child), idle).unref() });
}

export function endProcess(child: ChildProcess): void {
  clearTimeout(resting.get(child)?.timer);
  resting.delete(child);
  child.kill("SIGKILL");
}
