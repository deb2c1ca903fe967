import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll } from "vitest";
import { Client } from "../../runtime/client.js";
import { COMMAND } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, commandJob, until } from "../support/host.js";

/** A client of the host at `url`, and the environment in which commands call it. */
export function reach(url) {
  const token = ADMIN_TOKEN;
  const env = { JOBWRIGHT_SERVER: url, JOBWRIGHT_TOKEN: token };
  return { url, token, env, client: new Client({ server: url, token }) };
}

/** One host for all the tests of a file, since starting it takes longer than most of them. */
export function sharedHost() {
  const host = {};
  let home, child, closed;
  beforeAll(async () => {
    home = mkdtempSync(join(tmpdir(), "jobwright-test-"));
    child = spawn(process.execPath, [COMMAND, "serve", "--data", join(home, "data"), "--port", "0"], {
      env: { PATH: process.env.PATH, JOBWRIGHT_ADMIN_TOKEN: ADMIN_TOKEN },
      stdio: ["ignore", "pipe", "ignore"],
    });
    closed = once(child, "close");
    let printed = "";
    child.stdout.on("data", (text) => (printed += text));
    Object.assign(host, reach(await until(() => /ready at (\S+)\n/.exec(printed)?.[1])));
  });
  afterAll(async () => {
    child.kill("SIGTERM");
    await closed;
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  });
  return host;
}

let jobs = 0;

/** Stores a new job, and gives its name. */
export async function job(client, script, more) {
  const name = `job-${++jobs}`;
  await client.apply(commandJob(name, script, more));
  return name;
}

/** `wait` is a script that goes on after `open()`, or once the test is over. */
export function gate() {
  const closed = join(folder(), "closed");
  writeFileSync(closed, "");
  return { wait: `while [ -e ${closed} ]; do sleep 0.05; done`, open: () => rmSync(closed, { force: true }) };
}

export async function all(items) {
  const found = [];
  for await (const item of items) found.push(item);
  return found;
}
