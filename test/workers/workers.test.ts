import { availableParallelism, hostname } from "node:os";
import { expect, test } from "vitest";
import { Client } from "../../runtime/client/index.js";
import { signIn, signOut } from "../../runtime/host/crew/roll.js";
import { allWorkers, readWorker } from "../../runtime/store/index.js";
import { alertingHost } from "../alerts/support.js";
import { ADMIN_TOKEN } from "../support/host.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

test("the one host of SQLite tells of its machine, its load and its runs", async () => {
  const host = await virtualHost(
    "2027-03-01T08:00Z",
    [document("queue", "here"), work("slow", { takes: "1h", queue: "here", requires: { cores: { gte: 1 } } })],
    { name: "solo" },
  );
  const { id } = await host.start("slow");
  const { workers } = new Client({ server: host.url(), token: ADMIN_TOKEN });
  expect(await workers.get("solo")).toMatchObject({
    role: "host",
    state: "up",
    onDuty: true,
    seenAt: "2027-03-01T08:00:00.000Z",
    facts: { hostname: hostname(), cores: availableParallelism() },
    load: { requests: 1, commands: 0, limits: { requests: host.host().services.settings.limits.requests } },
    runs: { running: 1, waiting: 0 },
    activeRuns: [{ id }],
    queues: ["here"],
  });
  expect(await host.summary("worker=solo&date=2027-03-01")).toEqual(["slow running"]);
  expect(await host.summary("worker=other&status=running")).toEqual([]);
  expect((await host.call("GET", "/runs?worker=solo")).text).toContain("cannot search the whole history");
  await expect(workers.remove("solo")).rejects.toThrow('The worker "solo" is up');
  await expect(workers.get("nobody")).rejects.toThrow("There is no worker");
  await host.pass("1h");
});

test("a lost worker raises an alert, and removing it ends the runs that wait for it", async () => {
  const rules = [{ when: "worker.lost", incident: "pager", console: true }];
  const documents = [
    document("job", "post", { command: "true", restartIfInterrupted: true, retries: { max: 3 } }),
    document("alert", "crew", { everywhere: true, rules }),
  ];
  const host = await alertingHost(documents, { dialect: "postgres", name: "main", history: 3_600_000 });
  const { services, worker } = host.host();
  const own = await host.store.read((db) => readWorker(db, "main"));
  const comeAndGo = (name) =>
    host.store.write(async (tx) => {
      const other = { ...own, name, role: "worker", session: name, place: name, patience: 86_400_000 };
      await signIn(tx, services, other);
      await signOut(tx, services, other, "lost");
    });
  await comeAndGo("pay1");
  const { id } = await host.start({ job: "post", hold: true });
  const intent = { kind: "command", id: `${id}.0`, epoch: "" };
  const row = { worker: "pay1", held: null, startedAt: host.clock.now(), wakeAt: 0 };
  await worker.records.use(id, (record) => record.change(() => ({ row, progress: { intent } })));
  await host.pass("1s");
  expect((await host.get(id)).reason).toContain('for the return of the worker "pay1"');
  expect((await host.ok("GET", "/alerts")).items).toMatchObject([{ subject: 'Worker "pay1" is lost' }]);
  expect((await host.ok("GET", "/workers")).items).toMatchObject([
    { name: "main", onDuty: true },
    { name: "pay1", state: "lost", load: null, awaitedUntil: "2027-03-02T08:00:00.000Z", runs: { waiting: 1 } },
  ]);

  await comeAndGo("idle");
  await host.pass("2h");
  expect((await host.store.read(allWorkers)).map(({ name }) => name)).toEqual(["main", "pay1"]);

  expect((await (await host.as("operator")).call("DELETE", "/workers/pay1")).status).toBe(403);
  expect(await host.ok("DELETE", "/workers/pay1")).toEqual({ interrupted: 1 });
  expect(await host.get(id)).toMatchObject({
    status: "interrupted",
    attempt: 1,
    reason: expect.stringContaining("was removed"),
  });
  expect((await host.call("GET", "/workers/pay1")).status).toBe(404);
  expect((await host.ok("GET", "/audit?limit=5")).items.map(({ summary }) => summary).join()).toContain(
    'removed the worker "pay1", which interrupted 1 of its runs',
  );
});
