import { type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { constants } from "node:fs";
import { constants as system } from "node:os";
import type { Readable } from "node:stream";
import type { CommandReply } from "../../rules/index.js";
import { type Pipes, READING, closeAll, openEnds, toReader } from "./pipes.js";
import type { CommandPlan } from "./plan.js";

export type Exit = Pick<CommandReply, "exit" | "signal">;

export interface RunningShell<Ending = Exit> {
  /** Also the id of its process group. */
  readonly pid: number;
  readonly stdout: Readable;
  readonly stderr: Readable;
  readonly exited: Promise<Ending>;
}

/** Throws the system's error if the shell cannot start. The process is made before this first waits. */
export async function spawnShell(
  { program, args, cwd, env, verbatim }: CommandPlan,
  pipes: Pipes | undefined,
  options?: Pick<SpawnOptions, "cwd" | "uid" | "gid">,
): Promise<RunningShell> {
  const readers = openEnds(pipes ?? [], READING);
  let writers: number[] = [];
  try {
    writers = openEnds(pipes ?? [], constants.O_WRONLY);
    const child = spawn(program, args, {
      cwd,
      env,
      stdio: ["ignore", writers[0] ?? "pipe", writers[1] ?? "pipe"],
      // This makes a process group, except on Windows, where it would open a console.
      detached: process.platform !== "win32",
      windowsHide: true,
      windowsVerbatimArguments: verbatim,
      ...options,
    });
    const exited = new Promise<Exit>((settle) => child.once("exit", (code, signal) => settle(toExit(code, signal))));
    await once(child, "spawn");
    const [stdout, stderr] = pipes ? readers.splice(0).map(toReader) : [child.stdout, child.stderr];
    if (child.pid === undefined || !stdout || !stderr) throw new Error("A started process has no id or no output");
    return { pid: child.pid, stdout, stderr, exited };
  } finally {
    closeAll([...readers, ...writers]);
  }
}

function toExit(code: number | null, signal: NodeJS.Signals | null): Exit {
  return signal ? { exit: 128 + system.signals[signal], signal } : { exit: code ?? 0 };
}
