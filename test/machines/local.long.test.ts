// The shipped provider, with the built command, PostgreSQL and real worker processes.
import { existsSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { start } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { ADMIN_TOKEN, SECRET_KEY, commandJob, startHost, until } from "../support/host.js";
import { emptyDatabase } from "../support/store.js";

const PATIENCE = 120_000;

/** The command lines of the workers whose data is in this folder, by process id. */
function workersIn(machines) {
  const lines = readdirSync("/proc")
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        return [Number(pid), readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0")];
      } catch {
        return [0, []];
      }
    });
  return new Map(
    lines.filter(([, words]) => words.includes("worker") && words.some((word) => word.startsWith(machines))),
  );
}

test("local machines run jobs, survive a killed host, and are drained and removed", { timeout: 600_000 }, async () => {
  const [database, scratch] = [await emptyDatabase("postgres"), folder()];
  const [machines, ran, go] = ["machines", "ran", "go"].map((name) => join(scratch, name));
  onTestFinished(() => {
    writeFileSync(go, "");
    for (const pid of workersIn(machines).keys()) process.kill(pid, "SIGKILL");
  });
  let host = await startHost({ env: { JOBWRIGHT_DATABASE: database } });
  const cli = async (...args) => {
    const { seen, done } = start(args, { env: { JOBWRIGHT_SERVER: host.url, JOBWRIGHT_TOKEN: ADMIN_TOKEN } });
    await done;
    return seen.stdout + seen.stderr;
  };
  const queue = (managed) =>
    JSON.stringify({ kind: "queue", name: "burst", managed: { plugin: "local", connection: "here", ...managed } });
  const fleet = () => host.ok("GET", "/queues/burst/machines");
  const reach = (...states) =>
    until(
      async () => `${(await host.ok("GET", "/machines")).items.map(({ state }) => state).sort()}` === `${states}`,
      PATIENCE,
    );
  const ended = (id) => until(async () => ((run) => run.endedAt && run)(await host.get(id)), PATIENCE);

  await cli("apply", "local");
  await host.apply(
    JSON.stringify({
      kind: "connection",
      name: "here",
      plugin: "local",
      values: { folder: machines, database, key: SECRET_KEY },
    }),
    queue({ machines: 2 }),
    commandJob(
      "long",
      `echo "key=$JOBWRIGHT_SECRET_KEY" >> ${ran}; until [ -f ${go} ]; do sleep 0.1; done`,
      "queue: burst",
    ),
  );
  const { id } = await host.submit({ job: "long" });

  // It dies while the first workers are being started.
  await until(() => workersIn(machines).size > 0, PATIENCE);
  await host.kill();
  host = await host.again();
  await reach("running", "running");
  await until(() => existsSync(ran), PATIENCE);
  const workers = workersIn(machines);
  expect([workers.size, readdirSync(machines).length]).toEqual([2, 2]);
  for (const secret of [SECRET_KEY, database]) expect([...workers.values()].join()).not.toContain(secret);

  expect(await cli("machines", "request", "burst", "0")).toContain("wants 0 machines, in place of its document's 2");
  await reach("draining", "stopped");
  expect(await cli("machines", "list", "burst")).toMatch(/burst +draining +[\d: -]+ 1\b/);
  writeFileSync(go, "");
  expect(await ended(id)).toMatchObject({ status: "ok", worker: expect.stringMatching(/^burst-/) });
  expect(readFileSync(ran, "utf8")).toBe("key=\n");
  await reach("stopped", "stopped");
  expect(workersIn(machines).size).toBe(0);

  const names = (await fleet()).machines.map(({ name }) => name);
  await host.apply(queue({ smart: { maximum: 2, idle: "1s" } }));
  expect(names).toContain((await ended((await host.submit({ job: "long" })).id)).worker);
  await reach("stopped", "stopped");

  await host.ok("DELETE", "/jobs/long");
  await host.ok("DELETE", "/queues/burst");
  await reach();
  expect([workersIn(machines).size, readdirSync(machines)]).toEqual([0, []]);
  await until(async () => (await host.ok("GET", "/workers")).items.length === 1);
});
