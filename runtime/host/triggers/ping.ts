// Node cannot send ICMP, so this starts the system's program, without a shell.
import { execFile } from "node:child_process";
import { delimiter } from "node:path";
import { type Environment, STANDARD_PATH } from "../../calls/index.js";
import { Refusal, formatDuration } from "../../definitions/index.js";
import type { Probe } from "../../scheduler/index.js";

const WINDOWS = process.platform === "win32";

/** `computer` has been checked. Throws a Refusal if this machine cannot ping at all, which says nothing of the target. */
export function ping(
  computer: string,
  timeout: number,
  { PATH, SystemRoot }: Environment,
  signal: AbortSignal,
): Promise<Probe> {
  const seconds = String(Math.ceil(timeout / 1000));
  const args = WINDOWS
    ? ["-n", "1", "-w", String(timeout)]
    : ["-n", "-c", "1", process.platform === "linux" ? "-w" : "-t", seconds];
  const program = WINDOWS ? `${SystemRoot ?? "C:\\Windows"}\\System32\\ping.exe` : "ping";
  const env = { PATH: [PATH ?? STANDARD_PATH, "/sbin"].join(delimiter), LC_ALL: "C", SystemRoot };
  // The program's own limit does not cover the look-up of the name.
  const options = { env, signal, timeout: timeout + 1000, killSignal: "SIGKILL", windowsHide: true } as const;
  return new Promise((resolve, reject) => {
    execFile(program, [...args, computer], options, (error, stdout, stderr) => {
      const complaint =
        stderr
          .trim()
          .split("\n")[0]
          ?.replace(/^ping: /, "") ?? "";
      // On Windows, a router's "unreachable" counts as a reply too. Only a real one has a time.
      if (!error && (!WINDOWS || /[=<]\d+ ?ms/.test(stdout))) resolve({ code: "Success" });
      else if (error?.code === "ENOENT") reject(new Refusal('the host\'s machine has no "ping" program'));
      else if (typeof error?.code === "string") reject(new Refusal(`"ping" cannot be started (${error.code})`));
      else if (/socket:|permission denied|usage:|invalid option/i.test(stderr))
        reject(new Refusal(`"ping" does not work on the host's machine: ${complaint}`));
      else resolve({ code: "NoResponse", error: complaint || `no reply within ${formatDuration(timeout)}` });
    });
  });
}
