// One life of the host. It writes straight to the supervisor's outputs, so its log outlasts the supervisor.
import { type ChildProcess, spawn } from "node:child_process";
import type { Environment } from "../calls/index.js";
import { type Message, PORT_VARIABLE } from "./link.js";

const ON_WINDOWS = process.platform === "win32";

export interface Ending {
  readonly pid?: number;
  readonly exitCode: number | null;
  readonly signal: NodeJS.Signals | null;
  /** In seconds. */
  readonly uptime: number;
  /** Set if it became ready. */
  readonly port?: number;
  readonly memory?: NodeJS.MemoryUsage;
  /** Set if it said how it failed, or never started. */
  readonly cause?: string;
  readonly report?: string;
}

/** Runs a host to its end. When `stop` aborts, its reason is the signal to pass on. */
export function runHost(args: readonly string[], env: Environment, port: number, stop: AbortSignal): Promise<Ending> {
  const started = performance.now();
  return new Promise((resolve) => {
    const neverStarted = (error: unknown): void => {
      const cause = `could not be started (${(error as NodeJS.ErrnoException).code ?? "unknown error"})`;
      resolve({ exitCode: null, signal: null, uptime: 0, cause });
    };
    let child: ChildProcess;
    try {
      child = spawn(process.execPath, args, {
        env: { ...env, [PORT_VARIABLE]: String(port) },
        stdio: ["ignore", "inherit", "inherit", "ipc"],
        // Out of the terminal's process group, the host hears Ctrl-C from the supervisor alone.
        detached: !ON_WINDOWS,
      });
    } catch (error) {
      neverStarted(error);
      return;
    }
    child.on("error", (error) => {
      if (child.pid === undefined) neverStarted(error);
    });
    if (child.pid === undefined) return;

    let told: Partial<Ending> = {};
    child.on("message", (message: Message) => (told = { ...told, ...message }));
    // On Windows the console has told the host already, and `kill` would leave it no time to drain.
    const forward = (): void => {
      if (!ON_WINDOWS) child.kill(stop.reason as NodeJS.Signals);
    };
    stop.addEventListener("abort", forward);
    // Unlike "exit", this comes after the last message.
    child.on("close", (exitCode, signal) => {
      stop.removeEventListener("abort", forward);
      resolve({ ...told, pid: child.pid, exitCode, signal, uptime: (performance.now() - started) / 1000 });
    });
  });
}
