import { spawn } from "node:child_process";
import { once } from "node:events";
import { resolve } from "node:path";
import { onTestFinished } from "vitest";

export const PROJECT = resolve(import.meta.dirname, "../..");
export const COMMAND = resolve(PROJECT, "dist/command/jobwright.js");

/** Starts the built command in a small, known environment. `seen` grows as it prints; `done` adds its exit code. */
export function start(args, { cwd, env, through = [] } = {}) {
  const offline = { AWS_EC2_METADATA_DISABLED: "true", METADATA_SERVER_DETECTION: "none" };
  const [program, ...words] = [...through, process.execPath, COMMAND, ...args];
  const child = spawn(program, words, {
    cwd,
    env: { PATH: process.env.PATH, LANG: "C.UTF-8", TZ: "UTC", ...offline, ...env },
    stdio: ["ignore", "pipe", "pipe"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].setEncoding("utf8").on("data", (text) => (seen[name] += text));
  return { child, seen, done: once(child, "close").then(([code]) => ({ code, ...seen })) };
}

export const jobwright = (args, options) => start(args, options).done;
