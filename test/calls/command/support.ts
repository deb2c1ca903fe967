import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { runCommand } from "../../../runtime/calls/command/index.js";
import { DEFAULT_LIMITS } from "../../../runtime/definitions/index.js";
import { folder } from "../../support/folder.js";

/** Starts `script`. The options are keys of the call, and `context`, `files`, `dir` and `listen`. */
export function start(script, { context, files, dir = folder(files), listen, ...call } = {}) {
  const printed = { stdout: "", stderr: "" };
  const controller = new AbortController();
  const record = (stream, text) => void (printed[stream] += text);
  const ended = runCommand(
    { kind: "command", shell: "sh", script, display: script, env: {}, path: [], use: "whole", ...call },
    { env: { PATH: process.env.PATH }, folder: dir, limits: DEFAULT_LIMITS, signal: controller.signal, ...context },
    listen ?? record,
  );
  onTestFinished(async () => {
    controller.abort();
    (await ended).body?.dispose();
  });
  return { dir, printed, ended, abort: () => controller.abort() };
}

export async function run(script, options) {
  const { ended, ...command } = start(script, options);
  return { ...command, outcome: await ended };
}

export function until(check) {
  return vi.waitUntil(check, { timeout: 30_000, interval: 10 });
}

/** A zombie does not count: not every first process reaps them. */
export function alive(pid) {
  return /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", `${pid}`], { encoding: "utf8" }).stdout);
}

/** The process whose id the command writes to the file `pid`. It does not outlive the test. */
export async function announced(dir) {
  const pid = await until(() => Number(readFileSync(join(dir, "pid"), { encoding: "utf8", flag: "a+" })));
  onTestFinished(async () => {
    if (alive(pid)) process.kill(pid, "SIGKILL");
    await until(() => !alive(pid));
  });
  return pid;
}
