import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const db = (count) => document("resource", "db", { count });
const user = (name, wanted, more) => work(name, { takes: "10m", uses: { db: wanted }, ...more });
const starts = async (host) =>
  (await host.runs()).map(({ job, folder, startedAt }) => `${job ?? folder} ${startedAt?.slice(11, 16)}`);

describe.each(DIALECTS)("on %s", (dialect) => {
  test("runs share a resource up to its count, by priority and then in turn, and none overtakes an exclusive one", async () => {
    const jobs = [
      user("a", 2),
      user("b", 1),
      user("alone", "exclusive"),
      user("c", 1),
      user("urgent", 3, { priority: 5 }),
    ];
    const host = await virtualHost("2027-03-01T08:00Z", [db(4), ...jobs], { dialect });
    for (const job of ["a", "b", "alone", "c", "urgent"]) await host.start(job);
    expect((await host.runsOf("alone"))[0].reason).toBe('Waiting for the resource "db" to itself');
    const use = await host.ok("GET", "/resources/db/use");
    expect(use).toMatchObject({
      count: 4,
      used: 3,
      holders: [
        { job: "a", amount: 2 },
        { job: "b", amount: 1 },
      ],
    });
    expect(use.waiting.map(({ job }) => job)).toEqual(["urgent", "alone", "c"]);
    await host.pass("1h");
    expect(await starts(host)).toEqual(["a 08:00", "b 08:00", "alone 08:20", "c 08:30", "urgent 08:10"]);
  });
});

test("a run that wants more than there is blocks nobody, and starts when the count is raised", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [db(1), user("big", 2), user("small", 1, { takes: "0s" })]);
  const big = await host.start("big");
  expect(big.reason).toBe('Waiting for 2 of the resource "db" (there are only 1)');
  expect((await host.start("small")).status).toBe("ok");
  await host.restart();
  await host.apply(db(2));
  expect((await host.get(big.id)).status).toBe("running");
  await host.pass("10m");
});

test("leaving the line, by an abort or a hold, lets the next have its turn", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [db(2), user("one", 1), user("two", 2), user("next", 1)]);
  await host.start("one");
  for (const verb of ["abort", "hold"]) {
    const [two, next] = [await host.start("two"), await host.start("next")];
    expect(next.status).toBe("waiting");
    await host.act(two.id, verb);
    expect((await host.get(next.id)).status, verb).toBe("running");
    await host.pass("10m");
    await host.start("one");
  }
  await host.pass("10m");
});

test("two jobs that want two resources cannot deadlock, and a folder's jobs share what it holds", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    db(1),
    document("resource", "tape", { count: 1 }),
    user("a", 1, { uses: { db: 1, tape: 1 } }),
    user("b", 1, { uses: { tape: 1, db: 1 } }),
    document("folder", "f", { uses: { db: 1 } }),
    user("f/job", 1),
  ]);
  for (const submission of ["a", { folder: "f" }, "b"]) await host.start(submission);
  await host.pass("30m");
  expect(await starts(host)).toEqual(["a 08:00", "f 08:10", "f/job 08:10", "b 08:20"]);
});

test("a restarted run takes its resources again, and also those that its folder run has given back", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    db(1),
    user("a", 1),
    user("b", 1),
    document("folder", "f", { uses: { db: "exclusive" } }),
    work("f/first", { takes: "10m" }),
    work("f/second", { takes: "10m", needs: "f/first" }),
  ]);
  host.failing.add("a");
  const a = await host.start("a");
  await host.start("b");
  await host.pass("11m");
  host.failing.clear();
  await host.act(a.id, "restart");
  expect((await host.get(a.id)).reason).toMatch(/1 of the resource "db"/);
  await host.pass("20m");
  expect(await host.get(a.id)).toMatchObject({ status: "ok", endedAt: "2027-03-01T08:30:00.000Z" });

  host.failing.add("f/first");
  const f = await host.start({ folder: "f" });
  await host.start("b");
  await host.pass("11m");
  host.failing.clear();
  await host.act(f.id, "restart");
  expect((await host.runsOf("f/first"))[0].reason).toBe('Waiting for the resource "db" to itself');
  await host.pass("25m");
  expect((await host.ok("GET", "/resources/db/use")).holders).toMatchObject([{ job: "f/second" }]);
  await host.pass("5m");
  expect([(await host.get(f.id)).status, (await host.ok("GET", "/resources/db/use")).used]).toEqual(["ok", 0]);
});
