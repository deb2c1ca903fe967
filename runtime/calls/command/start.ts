import { spawn } from "node:child_process";
import { once } from "node:events";
import { accessSync, closeSync, constants, statSync } from "node:fs";
import { constants as system } from "node:os";
import { resolve } from "node:path";
import type { Readable } from "node:stream";
import { Refusal } from "../../definitions/index.js";
import type { CommandCall } from "../../pipeline/index.js";
import type { CommandReply } from "../../rules/index.js";
import type { CallContext } from "../world.js";
import { commandEnvironment } from "./environment.js";
import { planLaunch } from "./launch.js";
import { openPipes } from "./pipes.js";
import type { Scratch } from "./scratch.js";

export type Exit = Pick<CommandReply, "exit" | "signal">;

export interface RunningShell {
  /** Also the id of its process group. */
  readonly pid: number;
  readonly stdout: Readable;
  readonly stderr: Readable;
  readonly exited: Promise<Exit>;
}

/** The machine is out of processes, memory or files for now. Nothing ran, and a later try may well succeed. */
export class Shortage extends Refusal {}

/** Throws a Refusal if the shell cannot start. */
export async function startShell(call: CommandCall, context: CallContext, scratch: Scratch): Promise<RunningShell> {
  const { platform } = process;
  const cwd = workingFolder(resolve(context.folder, call.cwd ?? ""));
  const env = commandEnvironment(context.env, call, platform);
  const temporary = (name: string): string => scratch.path(name);
  const launch = planLaunch(call, { platform, systemRoot: process.env.SystemRoot, temporary });
  if (launch.file) scratch.write(launch.file);

  const pipes = await openPipes();
  try {
    if (context.signal.aborted) throw new Refusal("was aborted");
    const child = spawn(launch.program, launch.args, {
      cwd,
      env,
      stdio: ["ignore", pipes?.[0].writer ?? "pipe", pipes?.[1].writer ?? "pipe"],
      // This makes a process group, except on Windows, where it would open a console.
      detached: platform !== "win32",
      windowsHide: true,
      windowsVerbatimArguments: launch.verbatim,
    });
    const exited = new Promise<Exit>((settle) => child.once("exit", (code, signal) => settle(toExit(code, signal))));
    await once(child, "spawn");
    const [stdout, stderr] = pipes?.map(({ reader }) => reader) ?? [child.stdout, child.stderr];
    if (child.pid === undefined || !stdout || !stderr) throw new Error("A started process has no id or no output");
    return { pid: child.pid, stdout, stderr, exited };
  } catch (error) {
    for (const { reader } of pipes ?? []) reader.destroy();
    throw explain(error as NodeJS.ErrnoException, launch.program);
  } finally {
    for (const { writer } of pipes ?? []) closeSync(writer);
  }
}

function toExit(code: number | null, signal: NodeJS.Signals | null): Exit {
  return signal ? { exit: 128 + system.signals[signal], signal } : { exit: code ?? 0 };
}

/** Checked beforehand, because the system reports a missing folder as it does a missing program. */
function workingFolder(path: string): string {
  let fault = "is not a folder";
  try {
    if (statSync(path).isDirectory()) {
      accessSync(path, constants.X_OK);
      return path;
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    fault = code === "ENOENT" ? "does not exist" : `cannot be entered: ${message}`;
  }
  throw new Refusal(`the working folder ${path} ${fault}`);
}

function explain(error: NodeJS.ErrnoException, program: string): Error {
  if (error.syscall === undefined) return error;
  switch (error.code) {
    case "ENOENT":
      return new Refusal(`the shell ${program} was not found`, { fix: "Install it, or add its folder to PATH." });
    case "EACCES":
      return new Refusal(`there is no permission to run the shell ${program}`);
    case "E2BIG":
      return new Refusal("the command's values and environment are larger than the system allows", {
        fix: "Pass large values in files.",
      });
    case "EAGAIN":
    case "EMFILE":
    case "ENFILE":
    case "ENOMEM":
      return new Shortage(
        `the machine has too few processes, files or memory left to start ${program} (${error.code})`,
      );
    default:
      return new Refusal(`cannot start the shell ${program}: ${error.message}`);
  }
}
