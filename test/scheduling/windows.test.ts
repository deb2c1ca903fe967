import { expect, test } from "vitest";
import { document, virtualHost, work } from "../support/virtual-host.js";

const startTimes = async (host, job) => (await host.runsOf(job)).map(({ startedAt }) => startedAt?.slice(11, 16));

test("a run starts only within its window, which can reach past the new day, and for as long as it is kept active", async () => {
  const daily = { schedule: { dates: ["2027-03-01"] } };
  const late = { ...daily, needs: { event: "ready", date: "none" } };
  const host = await virtualHost("2027-02-28T23:00Z", [
    work("from", { ...daily, window: { from: "09:00" } }),
    work("to", { ...late, window: { to: "17:00" } }),
    work("overnight", { ...late, window: { from: "22:00", to: "03:00" } }),
    work("kept", { ...late, window: { from: "09:00", to: "17:00" }, keepActive: 1 }),
    work("today", { ...late, keepActive: 0 }),
    work("forever", late),
  ]);
  const only = async (job) => (await host.runsOf(job))[0];
  await host.goTo("2027-03-01T01:00Z");
  expect((await only("overnight")).waitingFor).toEqual([
    "its window, which opens at 2027-03-01T22:00:00+00:00",
    'the event "ready"',
  ]);
  await host.goTo("2027-03-02T02:00Z");
  await host.restart();
  await host.ok("PUT", "/dated-events/ready?date=none");
  await host.goTo("2027-03-02T10:00Z");

  expect((await only("from")).startedAt).toBe("2027-03-01T09:00:00.000Z");
  expect(await only("to")).toMatchObject({
    status: "skipped",
    reason: expect.stringMatching(/^It did not start by 2027-03-01T17:00:00.*waiting for the event "ready"$/),
  });
  expect(await only("today")).toMatchObject({ status: "skipped", endedAt: "2027-03-02T00:00:00.000Z" });
  for (const [job, time] of Object.entries({ overnight: "02:00", forever: "02:00", kept: "09:00" }))
    expect(await only(job), job).toMatchObject({
      status: "ok",
      date: "2027-03-01",
      startedAt: `2027-03-02T${time}:00.000Z`,
    });
});

test("the three kinds of cyclic run, with tolerance and a maximum", async () => {
  const cyclic = (name, keys, more) => work(name, { takes: "4m", cyclic: keys, ...more });
  const jobs = {
    start: [{ every: "10m", max: 2 }, ["08:00", "08:10", "08:20"]],
    end: [{ every: "10m", from: "end", max: 2 }, ["08:00", "08:14", "08:28"]],
    target: [{ every: "3m", from: "target", max: 2 }, ["08:00", "08:06", "08:12"]],
    sequence: [{ sequence: ["5m", "30m"] }, ["08:00", "08:05", "08:35"]],
    times: [{ at: ["08:10", "08:12", "08:30"] }, ["08:10", "08:30"]],
    tolerant: [{ at: ["08:10", "08:12", "08:30"], tolerance: "2m" }, ["08:10", "08:14", "08:30"]],
    window: [{ every: "20m" }, ["08:00", "08:20", "08:40"], { window: { to: "08:50" } }],
    stopped: [{ every: "5m" }, ["08:00", "08:05"], { on: [{ when: { round: 2 }, stopCycling: true }] }],
  };
  const host = await virtualHost(
    "2027-03-01T08:00:20Z",
    Object.entries(jobs).map(([name, [keys, , more]]) => cyclic(name, keys, more)),
  );
  for (const name of Object.keys(jobs)) await host.start(name);
  await host.pass("11m");
  await host.pass("1h");
  for (const [name, [, times]] of Object.entries(jobs)) expect(await startTimes(host, name), name).toEqual(times);
  expect((await host.runsOf("start")).map(({ round }) => round)).toEqual([1, 2, 3]);
});

test("rounds end with their business day, or when one is aborted, and a cyclic folder repeats as a whole", async () => {
  const host = await virtualHost("2027-03-01T23:00Z", [
    work("day", { cyclic: { every: "25m" } }),
    work("aborted", { cyclic: { every: "5m" } }),
    document("folder", "loop", { cyclic: { every: "10m", max: 1 } }),
    work("loop/a", { takes: "1m" }),
    work("loop/b", { needs: "loop/a" }),
  ]);
  for (const submission of ["day", "aborted", { folder: "loop" }]) await host.start(submission);
  await host.act((await host.runsOf("aborted"))[1].id, "abort");
  await host.pass("2h");
  expect(await startTimes(host, "day")).toEqual(["23:00", "23:25", "23:50"]);
  expect(await host.summary("job=aborted")).toEqual(["aborted ok", "aborted aborted"]);
  expect(await startTimes(host, "loop/b")).toEqual(["23:01", "23:11"]);
});

test("a confirmation comes on top of the other terms, and run-now passes over times and needs", async () => {
  const host = await virtualHost("2027-03-01T08:00Z", [
    work("pay", { confirm: true, window: { from: "09:00" } }),
    work("late", { window: { from: "20:00" }, needs: { event: "never" } }),
  ]);
  const pay = await host.start("pay");
  expect(pay.reason).toMatch(/confirm.*its window/is);
  await host.pass("2h");
  expect((await host.get(pay.id)).status).toBe("waiting");
  await host.act(pay.id, "confirm");
  expect((await host.get(pay.id)).status).toBe("ok");

  const late = await host.start("late");
  await host.act(late.id, "run-now");
  expect((await host.get(late.id)).status).toBe("ok");
  expect((await host.start({ job: "late", runNow: true })).status).toBe("ok");
});
