import { describe, expect, test } from "vitest";
import { reviewQueues } from "../../runtime/host/queues/review.js";
import { writeReading } from "../../runtime/store/index.js";
import { DIALECTS } from "../support/store.js";
import { document, work } from "../support/virtual-host.js";
import { queue, queueHost } from "./support.js";

const job = (name, keys) => work(name, { takes: "10m", queue: "pool", ...keys });

describe.each(DIALECTS)("on %s", (dialect) => {
  test("members take runs up to their limits, by priority, and a run that fits nowhere holds up nobody", async () => {
    const host = await queueHost(
      [
        queue("a", { limit: 1, characteristics: { site: "north" } }),
        queue("b", { worker: "main", limit: 1 }),
        queue("far", { worker: "nobody" }),
        queue("pool", {
          members: ["a", "b"],
          characteristics: { site: "south", disk: { command: "exit 1", every: "24h" } },
        }),
        job("plain"),
        job("direct", { queue: "a" }),
        job("urgent", { priority: 5 }),
        job("south", { requires: { site: "south" } }),
        job("big", { priority: 9, requires: { disk: { gte: 50 }, site: "north" } }),
        job("away", { queue: "far" }),
        queue("unseen", { members: ["far"] }),
        job("large", { queue: "unseen", requires: { cores: { gte: 1 } } }),
      ],
      { dialect },
    );
    const runs = {};
    for (const name of ["plain", "plain", "big", "away", "south", "direct", "urgent"])
      runs[name] = await host.start(name);
    expect(
      Object.values(runs)
        .slice(1)
        .map(({ reason }) => reason),
    ).toEqual([
      'Waiting for the queue "pool", of which no member meets the requirement that disk is at least 50',
      'Waiting for the queue "far", which lacks its worker ("nobody" has never been seen)',
      'Waiting for the queue "pool": the queue "a" does not meet the requirement that site is "south"; the queue "b" is full',
      'Waiting for the queue "a", which is full',
      'Waiting for the queue "pool", which is full',
    ]);
    const status = await host.status("pool");
    expect(status).toMatchObject({
      limit: 2,
      running: 2,
      waiting: 3,
      members: [{ obstacle: "is full" }, { running: 1 }],
    });
    expect(status.waitingRuns.map(({ job: name }) => name)).toEqual(["big", "urgent", "south"]);

    await host.pass("40m");
    await host.store.write(async (tx) => {
      const measuredAt = host.clock.now();
      const where = { worker: "main", member: "a", queue: "pool" };
      await writeReading(tx, { ...where, name: "disk", value: "75.5", failure: null, measuredAt });
      await reviewQueues(tx, measuredAt);
    });
    host.host().worker.engine.wake();
    await host.rest();
    await host.pass("10m");
    expect(await host.seats("queue=pool")).toEqual([
      "plain a 08:00",
      "plain b 08:00",
      "big a 08:40",
      "south b 08:10",
      "urgent a 08:10",
    ]);
    expect(await host.seats("queue=a")).toEqual(["direct a 08:20"]);
    expect((await host.status("pool")).counters).toMatchObject({
      dispatched: 5,
      ok: 5,
      averageWait: 720_000,
      averageTime: 600_000,
    });
    expect(await host.status("a")).toMatchObject({ memberOf: ["pool"], running: 0, counters: { dispatched: 4 } });
    await host.order("reset", "a");
    expect((await host.status("a")).counters).toMatchObject({
      dispatched: 0,
      averageTime: null,
      since: "2027-03-01T08:50:00.000Z",
    });

    const large = await host.start("large");
    expect(large.reason).toContain("has never been seen");
    for (const { id } of [runs.away, large]) await host.act(id, "abort");
    expect(await host.store.read((db) => db.selectFrom("queueLines").selectAll().execute())).toEqual([]);
  });
});

test("a seat comes with the resources or not at all, and lasts for one attempt", async () => {
  const host = await queueHost([
    queue("a", { limit: 1 }),
    queue("b", { limit: 1 }),
    queue("pool", { members: ["a", "b"], algorithm: "sequential" }),
    document("resource", "db", { count: 1 }),
    job("flaky", { uses: { db: 1 }, retries: { max: 1, every: "5m" } }),
    job("user", { uses: { db: 1 } }),
    job("plain", { queue: "a" }),
  ]);
  host.failing.add("flaky");
  const flaky = await host.start("flaky");
  expect((await host.start("user")).reason).toBe('Waiting for 1 of the resource "db"');
  await host.start("plain");
  expect((await host.status("pool")).running).toBe(1);
  await host.pass("1h");
  expect(await host.seats()).toEqual(["flaky b 08:00", "user a 08:25", "plain a 08:10"]);

  await host.order("stop", "pool");
  await host.act(flaky.id, "restart");
  expect(await host.reason(flaky)).toBe('Waiting for the queue "pool", which is stopped');
  expect((await host.ok("GET", "/resources/db/use")).used).toBe(0);
  host.failing.clear();
  await host.order("start", "pool");
  await host.pass("10m");
  expect(await host.get(flaky.id)).toMatchObject({ status: "ok", attempt: 3, queue: "pool", member: "a" });
  expect((await host.status("pool")).counters).toMatchObject({ dispatched: 4, failed: 2, ok: 2 });
});

test("a fence lets only higher priorities pass, which an edit or an SLA can give", async () => {
  const host = await queueHost([
    queue("pool", { fence: 100 }),
    queue("other"),
    job("level", { priority: 100 }),
    job("above", { priority: 101 }),
    job("due", { sla: { duration: "30m", priority: 500 }, expect: { elapsed: { max: "10m" } } }),
    job("low", { priority: -5, queue: "other" }),
  ]);
  const [first, second] = [await host.start("level"), await host.start("level")];
  expect(first.reason).toBe(
    `Waiting for the queue "pool", which has a priority fence of 100 (the run's priority is 100)`,
  );
  for (const name of ["above", "low"]) expect((await host.start(name)).status).toBe("running");
  await host.act(first.id, "edit", { priority: 101 });
  await host.act(second.id, "edit", { queue: "other" });
  expect(await host.seats("job=level")).toEqual(["level pool 08:00", "level other 08:00"]);
  expect(await host.summary("queue=other")).toEqual(["level running", "low running"]);
  const due = await host.start("due");
  await host.pass("1h");
  expect(await host.get(due.id)).toMatchObject({ status: "ok", raised: {} });
});

test("a folder passes its queue on, and a submission can name another", async () => {
  const host = await queueHost([
    queue("pool", { limit: 1, characteristics: { site: "north" } }),
    queue("other", { limit: 1, characteristics: { site: "north" } }),
    document("folder", "f", { queue: "pool", requires: { site: ["north", "east"] } }),
    work("f/one", { takes: "10m" }),
    work("f/two", { takes: "10m" }),
    work("adrift", { requires: { site: "north" } }),
  ]);
  await host.start({ folder: "f" });
  await host.start({ folder: "f", queue: "other" });
  const direct = { plugin: "work", with: { takes: "10m" }, queue: "other" };
  await host.start(direct);
  await host.act((await host.start(direct)).id, "abort");
  await host.restart();
  await host.pass("1h");
  expect((await host.runs()).filter(({ folder }) => !folder).map(({ member }) => member)).toEqual([
    ...["pool", "pool", "other", "other", "other"],
    null,
  ]);
  expect(await host.status("other")).toMatchObject({ running: 0, waiting: 0 });
  expect((await host.start("adrift")).reason).toBe('It cannot start: it has "requires", but no queue');
  expect((await host.call("POST", "/runs", { job: "adrift", queue: "poll" })).json.problems).toMatchObject([
    { path: "queue", message: expect.stringContaining('there is no queue "poll"'), fix: 'Did you mean "pool"?' },
  ]);
});

test("a freed seat wakes one run, and a stop tells all the others without waking them", async () => {
  const host = await queueHost([queue("pool", { limit: 1 }), job("plain")]);
  await Promise.all(Array.from({ length: 20 }, () => host.submit({ job: "plain" })));
  const versions = () => host.store.read((db) => db.selectFrom("runs").select("version").orderBy("id").execute());
  const before = await versions();
  await host.pass("10m");
  const after = await versions();
  expect(after.filter(({ version }, index) => version !== before[index].version)).toHaveLength(2);
  await host.order("stop", "pool");
  expect((await versions()).at(-1).version).toBe(after.at(-1).version + 1);
  expect((await host.runs()).at(-1)).toMatchObject({
    reason: 'Waiting for the queue "pool", which is stopped',
    waitingFor: ['the queue "pool", which is stopped'],
  });
  await host.apply(queue("pool"));
  await host.order("start", "pool");
  await host.pass("10m");
  expect(new Set(await host.summary())).toEqual(new Set(["plain ok"]));
});
