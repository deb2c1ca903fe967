// A whole host on a clock that moves only when a test says so, with a job type whose work takes virtual time.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { serveApi } from "../../runtime/api/index.js";
import { textBody } from "../../runtime/calls/index.js";
import { parseDuration } from "../../runtime/definitions/index.js";
import { Host, Vault } from "../../runtime/host/index.js";
import { CLAIMED, openStore } from "../../runtime/store/index.js";
import { ADMIN_TOKEN, apiAt } from "./host.js";
import { testLog, testSettings } from "./store.js";

const WORK = `
format: 1
name: work
attributes: { takes: { default: 0s }, says: { default: done } }
steps:
  - rest: { url: "http://work.test", method: POST, query: { id: "{{run.id}}", takes: "{{takes}}", says: "{{says}}" } }
    rules: [{ keep: { said: $.says } }]`;

/** A job of that type. `keys` are more of its keys; of these, `takes` and `says` are its values. */
export function work(name, { takes, says, ...keys } = {}) {
  return JSON.stringify({ kind: "job", name, plugin: "work", with: { takes, says }, ...keys });
}

export const document = (kind, name, keys) => JSON.stringify({ kind, name, ...keys });

export function manualClock(start) {
  const timers = new Set();
  const clock = {
    time: start,
    now: () => clock.time,
    at(time, action) {
      const timer = { time, action };
      timers.add(timer);
      setImmediate(clock.ring);
      return () => void timers.delete(timer);
    },
    ring() {
      for (const timer of [...timers]) if (timer.time <= clock.time && timers.delete(timer)) timer.action();
    },
    next: () => Math.min(...Array.from(timers, ({ time }) => time)),
  };
  return clock;
}

let vault;

/**
 * `pass` and `goTo` move the clock, `restart` moves it while no host runs, and the work of each job in `failing` fails.
 * Any other request goes to `transport`. The methods of `apiAt` are there too, and each waits until the host is at rest.
 */
export async function virtualHost(start, documents = [], { dialect = "sqlite", transport, ...changes } = {}) {
  const settings = await testSettings(dialect, { adminToken: ADMIN_TOKEN, ...changes });
  const [clock, log, failing] = [manualClock(Date.parse(start)), testLog(), new Set()];
  const store = await openStore(settings);
  let [busy, operations, working] = [0, 0, 0];
  let host, server;

  const read = store.read.bind(store);
  const counted =
    (action) =>
    (...args) => (busy++, action(...args).finally(() => (busy--, operations++)));
  store.read = counted(read);
  store.write = counted(store.write.bind(store));

  async function answer(request, ...rest) {
    if (!request.url.startsWith("http://work.test")) return counted(transport)(request, ...rest);
    const { id, takes, says } = Object.fromEntries(new URL(request.url).searchParams);
    working++;
    await new Promise((resolve) => clock.at(clock.now() + parseDuration(takes), resolve));
    working--;
    const status = failing.has((await host.lookout.row(id)).job) ? 400 : 200;
    return { kind: "response", status, headers: {}, body: textBody(JSON.stringify({ says })) };
  }

  async function rest() {
    const claimed = (db) => db.selectFrom("runs").select("id").where("wakeAt", "=", CLAIMED).execute();
    for (let [calm, turns] = [0, 0]; calm < 3; turns++) {
      const before = operations;
      // What takes many turns waits for another process, which needs the core.
      await (turns < 50 ? new Promise(setImmediate) : sleep(1));
      const isCalm =
        busy === 0 &&
        host.watchman.underWay === 0 &&
        host.worker.surveyor.underWay === 0 &&
        host.planner.underWay === 0 &&
        host.machines.reconciler.underWay === 0 &&
        host.alerts.messenger.underWay === 0 &&
        clock.next() > clock.now() &&
        (calm < 2 || (await read(claimed)).length <= working);
      calm = isCalm && operations === before ? calm + 1 : 0;
    }
  }

  async function boot() {
    host = new Host({ settings, store, vault: (vault ??= new Vault(settings.secretKey, "salt")), clock, log }, answer);
    host.workplace.remove = counted(host.workplace.remove.bind(host.workplace));
    await host.recover();
    server = await serveApi(host, { address: "127.0.0.1", port: 0 });
    host.start(server.url);
    await rest();
  }
  const stop = () => host.stop(0).then(() => server.close());

  async function goTo(instant) {
    const end = typeof instant === "string" ? Date.parse(instant) : instant;
    while (clock.time < end) {
      clock.time = Math.min(clock.next(), end);
      clock.ring();
      await rest();
    }
  }

  const api = Object.fromEntries(
    Object.keys(apiAt("")).map((name) => [
      name,
      (...args) => Reflect.apply(apiAt(server.url)[name], undefined, args).finally(rest),
    ]),
  );
  const runs = async (query = "") => (await api.ok("GET", `/runs?limit=500&${query}`)).items.reverse();

  await boot();
  onTestFinished(async () => {
    await stop();
    await store.close();
    expect(log.entries.filter(({ level }) => level === "error")).toEqual([]);
  });
  await api.apply(WORK, ...documents);
  return {
    ...api,
    clock,
    log,
    store,
    failing,
    rest,
    goTo,
    runs,
    host: () => host,
    url: () => server.url,
    pass: (duration) => goTo(clock.now() + parseDuration(duration)),
    /** Submits, and gives the run as it is once the host has done all that it can for now. */
    start: async (submission) =>
      api.get((await api.submit(typeof submission === "string" ? { job: submission } : submission)).id),
    runsOf: (job) => runs(`job=${job}`),
    /** Each run as `name status`, in the order in which they were made. */
    summary: async (query) => (await runs(query)).map(({ job, folder, status }) => `${job ?? folder} ${status}`),
    async restart(instant) {
      await stop();
      if (instant) clock.time = Date.parse(instant);
      await boot();
    },
  };
}
