import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const starts = async (host, job) =>
  (await host.runsOf(job)).map(({ scheduledFor, status }) => `${scheduledFor.slice(5, 16)} ${status}`);

describe.each(DIALECTS)("on %s", (dialect) => {
  test("starts that were missed are made up for as each job says, and the others are recorded", async () => {
    const hourly = { schedule: { every: "1h" } };
    const host = await virtualHost(
      "2027-03-01T00:30Z",
      [
        work("once", hourly),
        work("all", { ...hourly, missed: "all", takes: "1m" }),
        work("skip", { ...hourly, missed: "skip" }),
      ],
      { dialect },
    );
    await host.goTo("2027-03-01T01:10Z");
    await host.restart("2027-03-01T03:20Z");
    await host.pass("5m");
    expect(await starts(host, "once")).toEqual(["03-01T01:00 ok", "03-01T02:00 skipped", "03-01T03:00 ok"]);
    expect(await starts(host, "skip")).toEqual(["03-01T01:00 ok", "03-01T02:00 skipped", "03-01T03:00 skipped"]);
    expect((await host.runsOf("all")).map(({ startedAt }) => startedAt.slice(11, 16))).toEqual([
      "01:00",
      "03:20",
      "03:21",
    ]);
  });

  test("an edit neither doubles nor loses the day's start", async () => {
    const daily = (name, at, more) => work(name, { schedule: { at: [at] }, ...more });
    const host = await virtualHost(
      "2027-03-01T05:00Z",
      [daily("later", "06:00"), daily("earlier", "18:00"), daily("same", "06:00"), daily("paused", "18:00")],
      { dialect },
    );
    await host.apply(daily("resumed", "06:00"));
    await host.goTo("2027-03-01T12:00Z");
    await host.apply(daily("resumed", "06:00", { paused: true }));
    await host.apply(
      daily("resumed", "18:00"),
      daily("later", "18:00"),
      daily("earlier", "06:00"),
      daily("same", "06:00", { description: "Edited" }),
      daily("paused", "18:00", { paused: true }),
    );
    await host.goTo("2027-03-02T19:00Z");
    for (const job of ["later", "resumed"])
      expect(await starts(host, job), job).toEqual(["03-01T06:00 ok", "03-02T18:00 ok"]);
    expect(await starts(host, "earlier")).toEqual(["03-01T18:00 ok", "03-02T06:00 ok"]);
    expect(await starts(host, "same")).toEqual(["03-01T06:00 ok", "03-02T06:00 ok"]);
    expect(await starts(host, "paused")).toEqual([]);
  });
});

test("a change to a calendar or a shared schedule reaches the jobs that use it, and a deleted job stops", async () => {
  const bank = (...holidays) => document("calendar", "bank", { holidays });
  const evening = (at) => document("schedule", "evening", { calendar: "bank", at: [at] });
  const host = await virtualHost("2027-03-01T12:00Z", [
    bank("2030-01-01"),
    evening("18:00"),
    work("close", { schedule: "evening" }),
    work("gone", { schedule: "evening" }),
  ]);
  await host.apply(bank("2027-03-01", "2030-01-01"));
  await host.goTo("2027-03-02T12:00Z");
  await host.apply(evening("19:00"));
  await host.ok("DELETE", "/jobs/gone");
  await host.goTo("2027-03-02T20:00Z");
  expect([await starts(host, "close"), await starts(host, "gone")]).toEqual([["03-02T19:00 ok"], []]);
});

test("a clock that is set back repeats no start, and a long outage leaves a bounded record", async () => {
  const host = await virtualHost("2027-03-01T00:00:30Z", [work("tick", { schedule: { every: "1m" } })]);
  await host.pass("2m");
  await host.restart("2027-03-01T00:00:10Z");
  await host.goTo("2027-03-01T00:03:30Z");
  expect(await starts(host, "tick")).toEqual(["03-01T00:01 ok", "03-01T00:02 ok", "03-01T00:03 ok"]);
  await host.restart("2028-03-01T00:00:30Z");
  const { items } = await host.ok("GET", "/runs?limit=2");
  expect(items.map(({ status, reason }) => [status, reason])).toEqual([
    ["ok", expect.any(String)],
    ["skipped", expect.stringMatching(/^The starts from 2027-03-01.* to before 2028-03-01T00:00/)],
  ]);
});

test("a start while the last run is going is skipped, waits or is allowed; one by hand only if that is written", async () => {
  const slow = (name, overlap) => work(name, { schedule: { every: "10m" }, takes: "15m", overlap });
  const host = await virtualHost("2027-03-01T00:05Z", [
    slow("default"),
    slow("skip", "skip"),
    slow("wait", "wait"),
    slow("allow", "allow"),
  ]);
  await host.goTo("2027-03-01T00:21Z");
  const second = async (job) => (await host.runsOf(job))[1];
  expect(await second("default")).toMatchObject({
    status: "skipped",
    reason: expect.stringMatching(/was still going/),
  });
  expect((await second("wait")).reason).toBe("Waiting for an earlier run of this job to end");
  expect((await second("allow")).status).toBe("running");
  expect([(await host.start("default")).status, (await host.start("skip")).status]).toEqual(["running", "skipped"]);
  await host.pass("5m");
  expect((await second("wait")).startedAt).toBe("2027-03-01T00:25:00.000Z");
});

test("a run carries the business date of its start, by the new-day time of the server or its folder", async () => {
  const night = { schedule: { at: ["02:00"] }, says: "%%ODATE" };
  const host = await virtualHost(
    "2027-03-01T23:00Z",
    [
      work("night", night),
      document("folder", "early", { newDay: "01:00" }),
      work("early/night", night),
      work("honolulu", { schedule: { zone: "Pacific/Honolulu", at: ["16:00"] }, says: "%%ODATE" }),
    ],
    { newDay: 7 * 3_600_000 },
  );
  await host.pass("4h");
  const dates = (await host.runs()).map(({ job, date, parameters }) => `${job} ${date} ${parameters.said}`);
  expect(dates.sort()).toEqual([
    "early/night 2027-03-02 270302",
    "honolulu 2027-03-01 270301",
    "night 2027-03-01 270301",
  ]);
  expect((await host.start({ job: "night", date: "2026-12-31" })).parameters.said).toBe("261231");
});
