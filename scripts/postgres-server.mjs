// A PostgreSQL server of its own for tests and benchmarks, on loopback.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import pg from "pg";
import { findPostgres } from "./postgres.mjs";

const NOBODY = 65534;

/** `settings` are such as "fsync=off". `crash` stops it without a checkpoint, and `start` lets it recover. */
export async function startPostgres(...settings) {
  const home = mkdtempSync(join(tmpdir(), "jobwright-postgres-"));
  chmodSync(home, 0o777);
  const bin = findPostgres();
  // PostgreSQL refuses to run as root.
  const options = { cwd: home, env: {}, ...(process.getuid?.() === 0 && { uid: NOBODY, gid: NOBODY }) };
  execFileSync(join(bin, "initdb"), ["-D", "data", "-U", "test", "-A", "trust", "-E", "UTF8", "--no-sync"], options);
  const port = await freePort();
  const args = [
    "-D",
    "data",
    "-p",
    `${port}`,
    "-h",
    "127.0.0.1",
    "-k",
    "",
    ...settings.flatMap((each) => ["-c", each]),
  ];
  const url = `postgres://test@127.0.0.1:${port}`;
  let server, exited;

  async function start() {
    server = spawn(join(bin, "postgres"), args, { ...options, stdio: "ignore" });
    exited = once(server, "exit");
    await untilReady(`${url}/postgres`, server);
  }
  const crash = () => (server.kill("SIGQUIT"), exited);
  const remove = () => crash().then(() => rmSync(home, { recursive: true, force: true }));
  await start();
  return { url, start, crash, remove, pid: () => server.pid };
}

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

async function untilReady(url, server) {
  for (;;) {
    const client = new pg.Client(url);
    try {
      await client.connect();
      return await client.end();
    } catch (error) {
      if (server.exitCode !== null) throw error;
      await sleep(50);
    }
  }
}
