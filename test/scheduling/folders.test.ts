import { describe, expect, test } from "vitest";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const folder = (name, keys) => document("folder", name, keys);
const latest = async (host) => Object.fromEntries((await host.runs()).map((run) => [run.job ?? run.folder, run]));
const statuses = async (host) =>
  Object.fromEntries(Object.entries(await latest(host)).map(([name, { status }]) => [name, status]));

describe.each(DIALECTS)("on %s", (dialect) => {
  test("a scheduled folder takes along what its rules allow that day, and passes down its window", async () => {
    const host = await virtualHost(
      "2027-03-01T17:00Z",
      [
        folder("close", { schedule: { at: ["18:00"] } }),
        work("close/post", { takes: "10m" }),
        work("close/weekly", { schedule: { weekDays: ["fri"] } }),
        work("close/late", { schedule: { at: ["20:00"] }, needs: "close/weekly" }),
        folder("close/reports", { needs: "close/post", window: { to: "19:00" } }),
        work("close/reports/sales"),
        work("close/reports/never", { needs: { event: "never" } }),
        folder("close/yearly", { schedule: { months: [12] } }),
        work("close/yearly/tax"),
      ],
      { dialect },
    );
    await host.goTo("2027-03-01T18:05Z");
    expect((await latest(host))["close/reports/sales"].reason).toBe('Waiting for its folder "close/reports" to start');
    await host.goTo("2027-03-01T21:00Z");
    const runs = await latest(host);
    expect(
      Object.entries(runs)
        .map(([name, run]) => `${name} ${run.status} ${run.endedAt.slice(11, 16)}`)
        .sort(),
    ).toEqual([
      "close failed 20:00",
      "close/late ok 20:00",
      "close/post ok 18:10",
      "close/reports failed 19:00",
      "close/reports/never skipped 19:00",
      "close/reports/sales ok 18:10",
    ]);
    expect(runs["close/reports"]).toMatchObject({
      folderRun: runs.close.id,
      reason: '"close/reports/never" was skipped',
    });
  });

  test("a failure holds up what needs it, and the folder run goes on once that is restarted", async () => {
    const host = await virtualHost(
      "2027-03-01T08:00Z",
      [
        folder("night"),
        work("night/a"),
        work("night/b", { needs: "night/a" }),
        folder("night/sub"),
        work("night/sub/c", { needs: "night/b" }),
        work("night/aside"),
        work("after", { triggers: [{ folder: "night" }] }),
      ],
      { dialect },
    );
    host.failing.add("night/a");
    const night = await host.start({ folder: "night" });
    expect(night).toMatchObject({ status: "failed", reason: '"night/a" failed, which holds up 2 runs' });
    expect((await latest(host))["night/sub/c"].reason).toMatch(/"night\/b" to succeed \(it is held up by a failure\)/);
    await host.restart();
    host.failing.clear();
    await host.act((await latest(host))["night/a"].id, "restart");
    expect(new Set(Object.values(await statuses(host)))).toEqual(new Set(["ok"]));
    expect(await host.summary("job=after")).toEqual(["after ok"]);
  });
});

test("the branch that is not taken is skipped, and does not fail the folder", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("f/load"),
    work("f/repair", { needs: { job: "f/load", on: "failed" } }),
    work("f/tell", { needs: "f/repair" }),
    work("f/finish", { needs: { any: ["f/load", "f/repair"] } }),
    folder("f"),
  ]);
  await host.start({ folder: "f" });
  expect(await statuses(host)).toEqual({
    f: "ok",
    "f/load": "ok",
    "f/repair": "skipped",
    "f/tell": "skipped",
    "f/finish": "ok",
  });
});

test("a need on a job that is not in the folder run holds, unless the folder says to wait", async () => {
  const pair = (name, missing) => [
    folder(name, { missing }),
    work(`${name}/weekly`, { schedule: { weekDays: ["fri"], at: ["23:00"] } }),
    work(`${name}/daily`, { needs: `${name}/weekly` }),
  ];
  const host = await virtualHost("2027-03-01T08:00Z", [...pair("lenient"), ...pair("strict", "wait")]);
  expect((await host.start({ folder: "lenient" })).status).toBe("ok");
  const { id } = await host.start({ folder: "strict" });
  expect((await latest(host))["strict/daily"].reason).toMatch(/not in this folder run/);
  await host.start("strict/weekly");
  expect((await host.get(id)).status).toBe("ok");
  const friday = await host.start({ folder: "lenient", date: "2027-02-26", runNow: true });
  expect(await host.summary(`folderRun=${friday.id}`)).toEqual(["lenient/daily ok", "lenient/weekly ok"]);
});

test("holding a folder run holds what has not started, and aborting it aborts all", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    folder("f"),
    work("f/a", { takes: "5m" }),
    work("f/b", { needs: "f/a" }),
    work("f/c", { needs: ["f/b", { event: "never" }] }),
    work("f/cleanup", { needs: { job: "f/c", on: "ended" } }),
  ]);
  const { id } = await host.start({ folder: "f" });
  await host.act(id, "hold");
  await host.pass("10m");
  expect((await latest(host))["f/b"].reason).toMatch(/^Waiting for the release of its folder "f"/);
  await host.act(id, "release");
  await host.act(id, "abort");
  expect(await statuses(host)).toEqual({
    f: "aborted",
    "f/a": "ok",
    "f/b": "ok",
    "f/c": "aborted",
    "f/cleanup": "aborted",
  });
});

test("what a failure holds up is given up after a week, and a folder that does not exist is refused", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [folder("f"), work("f/a"), work("f/b", { needs: "f/a" })]);
  host.failing.add("f/a");
  await host.start({ folder: "f" });
  await host.restart("2027-03-08T08:01Z");
  expect(await statuses(host)).toEqual({ f: "failed", "f/a": "failed", "f/b": "skipped" });
  expect((await host.call("POST", "/runs", { folder: "g" })).status).toBe(400);
});

test("a failure reaches through a sub-folder that has not started, and a round that failed can still be mended", async () => {
  const host = await virtualHost("2027-03-01T23:00Z", [
    folder("f"),
    work("f/a"),
    folder("f/sub", { needs: "f/a" }),
    work("f/sub/b"),
    work("f/z", { needs: "f/sub/b" }),
    folder("g"),
    work("g/poll", { cyclic: { every: "10m" }, needs: { event: "go" }, on: [{ when: "ended", removeEvents: "go" }] }),
    work("g/next", { needs: "g/poll" }),
  ]);
  host.failing.add("f/a").add("g/poll");
  await host.ok("PUT", "/dated-events/go");
  const [f, g] = [await host.start({ folder: "f" }), await host.start({ folder: "g" })];
  expect(f.status).toBe("failed");
  await host.pass("2h");
  expect((await host.get(g.id)).status).toBe("failed");
  for (const job of ["f/a", "g/poll"]) await host.act((await host.runsOf(job))[0].id, "set-ok");
  expect(await statuses(host)).toMatchObject({ f: "ok", "f/z": "ok", g: "ok", "g/next": "ok" });
});
