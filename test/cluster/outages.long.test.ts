// Faults of the database that a restart does not show.
import { connect, createServer } from "node:net";
import pg from "pg";
import { expect, onTestFinished, test, vi } from "vitest";
import { Host, Vault, openWorker } from "../../runtime/host/index.js";
import { systemClock } from "../../runtime/runner/index.js";
import { Outage, Store, openDriver, openStore, readRun, wakeRun } from "../../runtime/store/index.js";
import { commandJob, plugin, until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { listen, service } from "../support/service.js";
import { DIALECTS, testLog, testSettings } from "../support/store.js";

async function workerOn(database, name) {
  const worker = await openWorker(await testSettings("sqlite", { database, name }), testLog());
  onTestFinished(() => worker.stop(0).then(() => worker.engine.store.close()));
  return worker;
}

async function installation() {
  const host = await localHost("postgres", { queuedOnly: true });
  await host.apply(commandJob("short", "true"), commandJob("long", "sleep 60"));
  return { host, database: host.settings.database };
}

test.each([
  ["first statement", "insert on jobwright_tasks._private_tasks"],
  ["removal of a task", "delete on jobwright_tasks._private_jobs"],
])("a worker goes on after graphile-worker's %s has failed", async (_, statement) => {
  const { host, database } = await installation();
  const worker = await workerOn(database, "one");
  await until(() => host.host.worker.engine.crew.roster[0].carrier);
  const { id } = await host.submit({ job: "short" });
  await until(async () => (await host.get(id)).worker === "one");
  const client = new pg.Client(database);
  await client.connect();
  onTestFinished(() => client.end());
  // Its numbers have run out too.
  await client.query(`
    select setval(pg_get_serial_sequence('jobwright_tasks._private_tasks', 'id'), 2147483647);
    create sequence faults;
    create function fail() returns trigger language plpgsql as
      $$ begin if nextval('faults') = 1 then raise 'once'; end if; return null; end $$;
    create trigger failing before ${statement} execute function fail()`);
  worker.start();
  await until(async () => (await client.query("select is_called from faults")).rows[0].is_called);
  expect([(await host.ended(id)).status, (await host.run({ job: "short" })).status]).toEqual(["ok", "ok"]);
});

test("a worker whose connections fall silent makes new ones", async () => {
  const { host, database } = await installation();
  const [target, sockets] = [new URL(database), []];
  const relay = createServer((near) => {
    const far = connect(Number(target.port), target.hostname);
    for (const socket of [near, far]) sockets.push(socket.on("error", () => undefined));
    near.pipe(far).pipe(near);
  });
  const relayed = Object.assign(new URL(database), { port: await listen(relay) });
  onTestFinished(() => sockets.forEach((socket) => socket.destroy()));
  const worker = await workerOn(relayed.href, "one");
  worker.start();
  expect((await host.run({ job: "short" })).status).toBe("ok");

  for (const socket of sockets) socket.unpipe().pause();
  await expect(worker.engine.store.write(() => Promise.resolve())).rejects.toBeInstanceOf(Outage);
  expect((await host.run({ job: "short" })).status).toBe("ok");
});

test("an abort arrives although the worker's first look at it fails", async () => {
  const { host, database } = await installation();
  const worker = await workerOn(database, "one");
  worker.start();
  const { id } = await host.submit({ job: "long" });
  await until(async () => (await host.get(id)).status === "running");
  await new Promise((resolve) => setTimeout(resolve, 500));
  vi.spyOn(await worker.records.peek(id), "refresh").mockRejectedValueOnce(new Outage(false));
  await host.act(id, "abort");
  expect((await host.ended(id)).status).toBe("aborted");
});

test("a run is found that became due in a commit whose answer was lost, or whose process has left", async () => {
  const host = await localHost("postgres");
  const { store } = host.host.services;
  const api = await service(() => ({ json: {} }));
  const rest = `rest: { url: "${api.url}" }`;
  await host.apply(
    plugin(`steps: [{ ${rest}, verify: { every: 1h, ${rest}, rules: [{ when: { $.done: true }, then: complete }] } }]`),
  );
  const { id } = await host.submit({ plugin: "sample" });
  const stored = () => store.read((db) => readRun(db, id));
  async function isVisitedAfter(write) {
    await until(async () => (await stored()).wakeAt > 0);
    await new Promise((resolve) => setTimeout(resolve, 300));
    await write((tx) => wakeRun(tx, id));
    await until(async () => (await stored()).wakeAt > 0);
  }
  const transaction = store.cluster.transaction.bind(store.cluster);
  await isVisitedAfter((work) => {
    vi.spyOn(store.cluster, "transaction").mockImplementationOnce((each) =>
      transaction(each).then(() => Promise.reject(new Error("Connection terminated"))),
    );
    return expect(store.write(work)).rejects.toBeInstanceOf(Outage);
  });
  const other = await openStore(host.settings);
  await isVisitedAfter((work) => other.write(work).finally(() => other.close()));
});

test.each(DIALECTS)("a host on %s starts on a full disk, and goes on once there is room", async (dialect) => {
  const settings = await testSettings(dialect);
  await (await openStore(settings)).close();
  const [driver, full] = [await openDriver(settings), new Error("full")];
  let isFull = true;
  const store = new Store({
    ...driver,
    transaction: (work) => (isFull ? Promise.reject(full) : driver.transaction(work)),
    outageOf: (error) => (error === full ? "full" : driver.outageOf(error)),
  });
  const host = new Host({ settings, store, vault: new Vault("a key", "salt"), clock: systemClock, log: testLog() });
  onTestFinished(() => host.stop(0).then(() => store.close()));
  await host.recover();
  host.start("http://127.0.0.1:1");
  isFull = false;
  const admin = { name: "test", role: "admin" };
  await host.catalog.apply({ bytes: Buffer.from(commandJob("short", "true")) }, admin);
  const { run } = await host.intake.submit({ job: "short", with: {} }, admin);
  expect((await host.lookout.ended(run.id, () => undefined)).status).toBe("ok");
  expect(host.worker.engine.crew.isOnDuty).toBe(true);
});
