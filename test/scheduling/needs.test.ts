import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { virtualHost, work } from "../support/virtual-host.js";

test("the four job rules", async () => {
  const rules = ["started", "ended", "succeeded", "failed"];
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("extract", { takes: "5m" }),
    ...rules.map((on) => work(`needs-${on}`, { needs: { job: "extract", on } })),
    ...rules.map((on) => work(`after-${on}`, { triggers: [{ job: "extract", on }] })),
  ]);
  const succeeded = async () => (await host.runs("status=ok")).map(({ job }) => job).sort();
  for (const on of rules) await host.start(`needs-${on}`);
  host.failing.add("extract");
  const { id } = await host.start("extract");
  expect(await succeeded()).toEqual(["after-started", "needs-started"]);
  await host.pass("6m");
  expect(await succeeded()).toEqual([
    "after-ended",
    "after-failed",
    "after-started",
    "needs-ended",
    "needs-failed",
    "needs-started",
  ]);
  expect((await host.runsOf("needs-succeeded"))[0].reason).toBe(
    'Waiting for the job "extract" to succeed (its latest run failed)',
  );
  await host.act(id, "set-ok");
  expect((await succeeded()).filter((job) => /ended|succeeded/.test(job))).toEqual([
    "after-ended",
    "after-succeeded",
    "needs-ended",
    "needs-succeeded",
  ]);
});

describe.each(DIALECTS)("on %s", (dialect) => {
  test("the nine instance rules each look at their own runs", async () => {
    const spans = ["since-last-run", "since-last-success", "in-cycle", "since-variable"];
    const instances = ["latest", ...spans.flatMap((span) => [`latest-${span}`, `any-${span}`])];
    const copy = (instance) =>
      work(instance, {
        needs: { job: "extract", instance, variable: instance.endsWith("variable") ? "since" : undefined },
        variables: { since: "2027-03-01T08:30" },
      });
    const host = await virtualHost("2027-03-01T08:00Z", [work("extract"), ...instances.map(copy)], { dialect });
    const run = async (job, fails, more) => {
      if (fails) host.failing.add(job);
      await host.start({ job, runNow: true, ...more });
      host.failing.clear();
    };
    /** Those whose need holds. Each is held, so that looking leaves no run of its own behind. */
    async function satisfied() {
      const found = [];
      for (const job of instances) {
        const { id, waitingFor } = await host.start({ job, hold: true, cycle: "march" });
        if (waitingFor.length === 0) found.push(job);
        await host.act(id, "abort");
      }
      await host.pass("10m");
      return found;
    }

    expect(await satisfied()).toEqual([]);
    await run("extract");
    expect(await satisfied()).toEqual(instances.filter((each) => !/cycle|variable/.test(each)));
    for (const job of instances) await run(job);
    expect(await satisfied()).toEqual(["latest"]);
    await run("extract", false, { cycle: "march" });
    expect(await satisfied()).toEqual(instances);
    for (const job of instances) await run(job, true);
    expect(await satisfied()).toEqual(instances.filter((each) => !each.endsWith("last-run")));
    await run("extract", true, { cycle: "march" });
    expect(await satisfied()).toEqual(["any-since-last-success", "any-in-cycle", "any-since-variable"]);
  });

  test("dated events join by and and or, and a waiting run names only what it still lacks", async () => {
    const needs = [
      { event: "ledger" },
      {
        any: [
          { event: "rates", date: "-1" },
          { event: "override", date: "any" },
        ],
      },
    ];
    const host = await virtualHost(
      "2027-03-01T08:00Z",
      [
        work("ledger", { on: [{ when: "succeeded", addEvents: "ledger" }] }),
        work("close", { needs, on: [{ when: "succeeded", removeEvents: "ledger" }] }),
      ],
      { dialect },
    );
    const { id, waitingFor } = await host.start("close");
    const rest = 'either the event "rates" of 2027-02-28, or the event "override" of any date';
    expect(waitingFor).toEqual(['the event "ledger" of 2027-03-01', rest]);
    await host.start({ job: "ledger", date: "2027-02-28" });
    expect((await host.get(id)).waitingFor).toHaveLength(2);
    await host.start("ledger");
    await host.restart();
    expect((await host.get(id)).reason).toBe(`Waiting for ${rest}`);
    await host.ok("PUT", "/dated-events/override?date=2020-01-01");
    expect((await host.get(id)).status).toBe("ok");
    const events = async () =>
      (await host.ok("GET", "/dated-events")).items.map(({ event, date }) => `${event} ${date}`);
    expect(await events()).toEqual(["ledger 2027-02-28", "override 2020-01-01"]);
    await host.ok("DELETE", "/dated-events/ledger?date=2027-02-28");
    expect(await events()).toEqual(["override 2020-01-01"]);
  });
});

test("a start by hand in the morning uses up the day's extract, unless manual runs are ignored", async () => {
  const copy = (name, ignoreManual) =>
    work(name, {
      schedule: { at: ["15:00"] },
      needs: { job: "extract", instance: "latest-since-last-run", ignoreManual },
    });
  const host = await virtualHost("2027-03-01T06:00Z", [
    work("extract", { schedule: { at: ["07:00"] } }),
    copy("strict"),
    copy("lenient", true),
  ]);
  await host.goTo("2027-03-02T08:00Z");
  for (const job of ["strict", "lenient"]) await host.start(job);
  await host.goTo("2027-03-02T15:01Z");
  expect(await host.summary("job=strict")).toEqual(["strict ok", "strict ok", "strict waiting"]);
  expect(await host.summary("job=lenient")).toEqual(["lenient ok", "lenient ok", "lenient ok"]);
});

test("a cycle and a date pass from a run to those that it starts, and a trigger keeps its minimum interval", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("first", { newCycle: true }),
    work("second", { triggers: [{ job: "first" }] }),
    work("third", {
      triggers: [{ job: "second", minInterval: "1h" }],
      needs: { job: "first", instance: "any-in-cycle" },
    }),
  ]);
  const { id } = await host.start({ job: "first", date: "2027-02-26" });
  expect(await host.runsOf("third")).toMatchObject([{ status: "ok", cycle: id, date: "2027-02-26", cause: "trigger" }]);
  for (const count of [1, 2]) {
    await host.pass("30m");
    await host.start("first");
    expect(await host.runsOf("third")).toHaveLength(count);
  }
});

test("an event of the previous date skips the days on which the job does not run", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("roll", {
      schedule: { weekDays: ["mon", "fri"], at: ["23:00"] },
      needs: { event: "rolled", date: "previous" },
    }),
  ]);
  expect((await host.start("roll")).waitingFor).toEqual(['the event "rolled" of 2027-02-26']);
});

test("previous and next are business dates, also at a schedule's ends, and one start is not counted twice", async () => {
  const schedule = { dates: ["2027-03-02", "2027-03-05", "2027-03-09"], at: ["02:00"] };
  const chain = (name, needed, added) =>
    work(name, {
      schedule,
      needs: { event: name, date: needed },
      on: [{ when: "succeeded", addEvents: { event: name, date: added } }],
    });
  const host = await virtualHost(
    "2027-03-01T08:00Z",
    [
      chain("back", "previous", "run"),
      chain("forth", "run", "next"),
      work("leap", { on: [{ when: "succeeded", start: { job: "long", date: "02-29" } }] }),
      work("long", { takes: "1h" }),
      work("watcher", { needs: { job: "long", on: "started", instance: "any-since-last-run" } }),
    ],
    { newDay: 7 * 3_600_000 },
  );
  await host.ok("PUT", "/dated-events/forth?date=2027-03-01");
  expect((await host.call("POST", "/runs", { job: "leap" })).text).toMatch(/year 2027 has no 02-29/);
  await host.start("long");
  expect([(await host.start("watcher")).status, (await host.start("watcher")).status]).toEqual(["ok", "waiting"]);
  await host.pass("1h");
  for (const date of schedule.dates) await host.restart(`${date}T02:01Z`);
  for (const job of ["back", "forth"]) expect(await host.summary(`job=${job}`)).toEqual(Array(3).fill(`${job} ok`));
});
