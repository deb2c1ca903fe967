import { join } from "node:path";
import { expect } from "vitest";
import { start } from "./cli.js";
import { folder } from "./folder.js";
import { SECRET_KEY, until } from "./host.js";

/** Starts the built `jobwright worker`, and does not wait for it. */
export function launchWorker(database, name, { data = join(folder(), "data"), args = [], env } = {}) {
  const flags = ["--database", database, "--name", name, "--data", data, ...args];
  return { ...start(["worker", ...flags], { env: { JOBWRIGHT_SECRET_KEY: SECRET_KEY, ...env } }), data };
}

export async function startWorker(database, name, options) {
  const worker = launchWorker(database, name, options);
  const { child, seen, done, data } = worker;
  await until(() => {
    expect(child.exitCode, seen.stderr).toBeNull();
    return seen.stdout.includes("is ready");
  });
  const kill = (signal = "SIGKILL") => (child.kill(signal), done);
  return { ...worker, kill, again: (changes) => startWorker(database, name, { ...options, data, ...changes }) };
}
