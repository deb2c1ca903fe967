// What a command needs before it starts, and the words for what goes wrong, whichever process starts it.
import { accessSync, constants, statSync } from "node:fs";
import { resolve } from "node:path";
import { Refusal, formatDuration } from "../../definitions/index.js";
import type { BodyUse, CallError, CommandCall } from "../../pipeline/index.js";
import type { CallContext } from "../world.js";
import { commandEnvironment } from "./environment.js";
import { type Launch, planLaunch } from "./launch.js";
import type { TimeLimit } from "./stop.js";

export interface CommandPlan extends Launch {
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
}

/** The machine is out of processes, memory or files for now. Nothing ran, and a later try may well succeed. */
class Shortage extends Refusal {}

/** Throws a Refusal if the command cannot start. `temporary` gives the path for a temporary file. */
export function planCommand(
  call: CommandCall,
  context: Pick<CallContext, "folder" | "env">,
  temporary: (name: string) => string,
): CommandPlan {
  const { platform } = process;
  const cwd = workingFolder(resolve(context.folder, call.cwd ?? ""));
  const env = commandEnvironment(context.env, call, platform);
  return { cwd, env, ...planLaunch(call, { platform, systemRoot: process.env.SystemRoot, temporary }) };
}

export function timeLimit({ timeout }: CommandCall): TimeLimit | undefined {
  return timeout === undefined ? undefined : { after: timeout, message: `timed out after ${formatDuration(timeout)}` };
}

export function bytesToKeep(use: BodyUse, limit: number): number {
  // One byte past the limit is what makes the body refuse to be read whole.
  return { none: 0, whole: limit + 1, stream: Infinity }[use];
}

/** Any error but a Refusal is a bug of ours, and is thrown on. */
export function notStarted(error: unknown): CallError {
  if (!(error instanceof Refusal)) throw error;
  return { kind: "error", message: error.explanation, delivery: error instanceof Shortage ? "unsent" : "final" };
}

export function outputLost(error: unknown): CallError {
  const cause = error instanceof Error ? error.message : String(error);
  return { kind: "error", message: `its output could not be kept: ${cause}`, delivery: "unknown" };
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

export function explainStart(error: { code?: string; message: string }, program: string): Refusal {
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
