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
    document("folder", "forced"),
    work("forced/poll", { cyclic: { every: "10m", max: 2 } }),
  ]);
  for (const submission of ["day", "aborted", { folder: "loop" }, { folder: "forced", runNow: true }])
    await host.start(submission);
  await host.act((await host.runsOf("aborted"))[1].id, "abort");
  await host.pass("2h");
  expect(await startTimes(host, "day")).toEqual(["23:00", "23:25", "23:50"]);
  expect(await host.summary("job=aborted")).toEqual(["aborted ok", "aborted aborted"]);
  expect(await startTimes(host, "loop/b")).toEqual(["23:01", "23:11"]);
  expect(await startTimes(host, "forced/poll")).toEqual(["23:00", "23:10", "23:20"]);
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

test("no start is lost to a window that ends next morning, lies in a gap of the clocks, or meets a pause", async () => {
  const on = (at, zone) => ({ schedule: { dates: ["2027-03-28"], at, zone } });
  const host = await virtualHost("2027-03-27T23:00Z", [
    document("folder", "close", { ...on(["18:00"]), window: { to: "05:00" } }),
    work("close/post", { takes: "7h" }),
    work("close/report", { needs: "close/post" }),
    work("close/never", { needs: { event: "never" } }),
    work("gap", { zone: "Europe/Berlin", window: { from: "02:30", to: "03:00" } }),
    work("night", { ...on(), window: { from: "22:00", to: "03:00" }, cyclic: { at: ["23:00", "01:00"] } }),
    document("folder", "late", { newDay: "07:00" }),
    work("late/office", { ...on(), window: { from: "09:00", to: "17:00" } }),
    work("paused", { ...on(["10:00"]), window: { to: "17:00" } }),
    work("slow-host", { ...on(["12:00"]), cyclic: { at: ["12:00", "13:00"] } }),
  ]);
  await host.start("gap");
  await host.goTo("2027-03-28T09:30Z");
  await host.ok("POST", "/host/pause");
  await host.pass("1h");
  await host.ok("POST", "/host/resume", {});
  await host.restart("2027-03-28T12:01Z");
  await host.goTo("2027-03-29T06:00Z");
  const expected = {
    "close/report": ["01:00"],
    gap: ["01:30"],
    night: ["23:00", "01:00"],
    "late/office": ["09:00"],
    paused: ["10:30"],
    "slow-host": ["12:01", "13:00"],
  };
  for (const [job, times] of Object.entries(expected)) expect(await startTimes(host, job), job).toEqual(times);
  expect((await host.runsOf("close/never"))[0].endedAt).toBe("2027-03-29T05:00:01.000Z");
});

test("what is left of one day does not cost the next its start", async () => {
  const daily = { schedule: { at: ["00:00"] } };
  const host = await virtualHost("2027-02-28T23:00Z", [
    work("overrun", { ...daily, takes: "2h", cyclic: { every: "23h" } }),
    work("consumer", {
      ...daily,
      cyclic: { every: "1h" },
      needs: { event: "file" },
      on: [{ when: "succeeded", removeEvents: "file" }],
    }),
    work("single", { takes: "10m", overlap: "wait", cyclic: { every: "15m", max: 1 } }),
    document("folder", "daily", { ...daily, keepActive: 0 }),
    work("daily/job", { needs: { event: "never" } }),
    work("waiting", { ...daily, keepActive: 0, needs: { event: "never" } }),
  ]);
  for (const date of ["2027-03-01", "2027-03-02"]) await host.ok("PUT", `/dated-events/file?date=${date}`);
  await host.start("single");
  await host.start("single");
  await host.goTo("2027-03-02T01:30Z");
  expect(await startTimes(host, "single")).toEqual(["23:00", "23:10", "23:20", "23:30"]);
  expect(await startTimes(host, "overrun")).toEqual(["00:00", "23:00", "01:00"]);
  expect(await host.summary("job=consumer")).toEqual(["ok", "skipped", "ok", "waiting"].map((is) => `consumer ${is}`));
  await host.pass("2h");
  await host.restart("2027-03-03T00:10Z");
  expect(await host.summary("date=2027-03-03&status=skipped")).toEqual([]);
  expect(await host.summary("folder=daily")).toEqual(["daily failed", "daily failed", "daily running"]);
});
