import { expect, test } from "vitest";
import { addPlan, allPlans, allWorkers, writeWorker } from "../../runtime/store/index.js";
import { deny, withAccess } from "../access/support.js";
import { DIALECTS } from "../support/store.js";
import { document, virtualHost, work } from "../support/virtual-host.js";

const queue = (name, keys) => document("queue", name, keys);
const daily = (at) => ({ schedule: { at } });

const ESTATE = [
  queue("a", { limit: 1 }),
  queue("b", { limit: 1, characteristics: { ledger: "emea" } }),
  queue("pool", {
    members: ["a", "b"],
    algorithm: "sequential",
    heuristic: true,
    closed: { from: "20:00", to: "21:00" },
  }),
  work("backup", { queue: "a", takes: "30m", ...daily("10:10") }),
  work("report", { queue: "pool", takes: "1h", ...daily("10:00") }),
  work("shut-out", { queue: "pool", ...daily("20:30") }),
  document("folder", "close", { queue: "pool", ...daily("18:00") }),
  work("close/post", { takes: "20m", requires: { ledger: "emea" } }),
  work("close/tax", { takes: "5m", needs: "close/post" }),
  work("close/late", { takes: "5m", window: { from: "19:00" } }),
];

test.for(DIALECTS)("a day is planned ahead, followed, overridden and given up, on %s", async (dialect) => {
  const host = withAccess(await virtualHost("2027-03-01T09:00Z", ESTATE, { dialect, zone: "UTC" }));
  const plan = (date) => host.ok("GET", `/allocation/plan?date=${date}`);
  const entries = async (date) => {
    const { items } = await host.ok("GET", `/allocation/entries?queue=pool&date=${date}`);
    return Object.fromEntries(items.map((entry) => [entry.job, entry]));
  };
  const last = async (job) => (await host.runsOf(job)).at(-1);

  await host.goTo("2027-03-01T22:59Z");
  expect((await entries("2027-03-01")).report.basis).toBe("guess");
  expect((await host.ok("GET", "/allocation")).dates).toEqual(["2027-03-01"]);
  await host.pass("2m");
  expect(await entries("2027-03-02")).toMatchObject({
    backup: { fixed: true, member: "a" },
    report: { member: "b", end: "2027-03-02T11:00:00.000Z", basis: "job" },
    "shut-out": { member: null, reason: "its queue is closed at that time" },
    "close/post": { member: "b", choices: ["b"] },
    "close/tax": { at: "2027-03-02T18:00:00.000Z", start: "2027-03-02T18:20:00.000Z" },
    "close/late": { start: "2027-03-02T19:00:00.000Z" },
  });

  // Its member is taken by a start by hand. To go to the other would delay the backup by 50 minutes.
  await host.goTo("2027-03-02T09:50Z");
  await host.start({ job: "close/post", queue: "b" });
  await host.goTo("2027-03-02T10:05Z");
  expect((await last("report")).reason).toContain('whose plan has it wait for room: the queue "b" is full');
  await host.pass("6m");
  expect(await last("report")).toMatchObject({ status: "running", member: "b" });

  const at = "2027-03-02T18:00:00Z";
  const override = (job, member, by = host) => by.call("PUT", "/allocation/override", { job, at, member });
  expect((await override("close/post", "a")).text).toContain("that can take this job");
  expect((await override("close/tax", "b")).status).toBe(200);
  expect((await override("close/tax", "a", await host.bearer("onlooker", "viewer"))).status).toBe(403);
  await host.apply(work("unrelated"));
  expect((await plan("2027-03-02")).stale).toBeNull();
  await host.ok("POST", "/allocation/plan");
  expect((await entries("2027-03-02"))["close/tax"]).toMatchObject({
    member: "b",
    override: { by: expect.any(String) },
  });
  await host.apply(work("close/late", { takes: "6m" }));
  expect((await plan("2027-03-02")).stale).toBe('the job "close/late" has changed since it was made');
  await host.goTo("2027-03-03T00:01Z");
  expect((await last("close/tax")).member).toBe("b");
  expect((await plan("2027-03-02")).stale).toBe("its day is over");

  await host.apply(queue("b", { limit: 1, description: "Changed", characteristics: { ledger: "emea" } }));
  await host.goTo("2027-03-03T10:01Z");
  expect((await last("report")).member).toBe("a");

  const [own] = await host.store.read(allWorkers);
  const setFar = (state) => host.store.write((tx) => writeWorker(tx, { ...own, name: "far", role: "worker", state }));
  await setFar("up");
  await host.apply(queue("b", { worker: "far" }));
  expect((await host.ok("POST", "/allocation/plan")).queues[0].stale).toBeNull();
  await setFar("lost");
  expect((await plan("2027-03-03")).queues[0].stale).toBe('it counts on the queue "b", whose worker is not up');

  const outsider = await host.bearer("outsider", "operator");
  await host.protect("queue", "pool", [deny("token:outsider", "read")]);
  for (const path of ["/allocation/plan", "/allocation/entries"])
    expect((await outsider.call("GET", path)).text).not.toMatch(/pool|report/);
  expect((await outsider.call("POST", "/allocation/plan")).status).toBe(403);

  await host.ok("PUT", "/allocation", { enabled: false });
  expect((await plan("2027-03-03")).stale).toBe("heuristic allocation is off");
  expect((await host.call("POST", "/allocation/plan")).status).toBe(409);
});

test("a run keeps to its own start, and holds out only while the plan does", async () => {
  const pool = (keys) => queue("pool", { members: ["a", "b"], algorithm: "sequential", heuristic: true, ...keys });
  const estate = [
    ...ESTATE.slice(0, 2),
    pool(),
    work("sweep", { queue: "pool", everyMember: true, ...daily("09:10") }),
    work("load", { queue: "pool", ...daily("09:20") }),
    work("block", { queue: "b", takes: "3h" }),
    work("report", { queue: "pool", takes: "5m", ...daily("10:00") }),
  ];
  const host = await virtualHost("2027-03-01T09:00Z", estate, { zone: "UTC" });
  const override = (job, time) =>
    host.ok("PUT", "/allocation/override", { job, at: `2027-03-01T${time}:00Z`, member: "b" });
  await host.pass("1m");
  expect((await host.ok("GET", "/allocation/entries")).items.map(({ job }) => job)).toEqual(["load", "report"]);

  await override("load", "09:20");
  await override("report", "10:00");
  await host.apply(work("load", { queue: "pool", ...daily(["09:20", "09:40"]) }));
  await host.goTo("2027-03-01T09:50Z");
  expect((await host.runsOf("load")).map(({ member }) => member)).toEqual(["b", "a"]);

  await host.start({ job: "block" });
  await host.goTo("2027-03-01T10:01Z");
  expect((await host.runsOf("report"))[0].reason).toContain("whose plan has it wait");
  await host.apply(pool({ heuristic: false }));
  await host.pass("1m");
  expect((await host.runsOf("report"))[0]).toMatchObject({ status: "running", member: "a" });

  // As a host would that was paused while it planned.
  const [shown] = await host.store.read(allPlans);
  const older = { ...shown, id: "older", state: "draft", madeAt: shown.madeAt - 1 };
  expect(await host.store.write((tx) => addPlan(tx, older))).toBe(false);
});
