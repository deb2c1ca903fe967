// A year of a thousand jobs, on hosts that die at random commits. Each start must be made exactly once.
import fc from "fast-check";
import { expect, test } from "vitest";
import { Host, Vault } from "../../runtime/host/index.js";
import { Store, openDriver, openStore } from "../../runtime/store/index.js";
import { testLog, testSettings } from "../support/store.js";
import { document, manualClock } from "../support/virtual-host.js";

const [HOUR, DAY] = [3_600_000, 86_400_000];
const [START, END] = [Date.UTC(2027, 0, 1) - 1, Date.UTC(2028, 0, 1) - 1];
const DAYS = Array.from({ length: 365 }, (_, index) => new Date(START + 1 + index * DAY));
const OFFSETS = { UTC: 0, "Asia/Tokyo": 9, "America/Bogota": -5 };
const never = new Promise(() => undefined);

/** Its schedule, and the starts that this must give, worked out without the calendar's code. */
function plan(number) {
  const [zone, offset] = Object.entries(OFFSETS)[number % 3];
  const [day, month, hour] = [1 + (number % 28), 1 + (number % 4), 10 + (number % 8)];
  const [rule, fits] =
    number % 100 === 0
      ? [{ weekDays: ["mon"] }, (date) => date.getUTCDay() === 1]
      : [
          { monthDays: [day], months: [month, month + 4, month + 8] },
          (date) => date.getUTCDate() === day && (date.getUTCMonth() % 4) + 1 === month,
        ];
  return {
    name: `job-${number}`,
    keys: {
      dummy: true,
      missed: ["all", "once", "skip"][number % 7] ?? "all",
      schedule: { ...rule, zone, at: [`${hour}:00`] },
    },
    starts: DAYS.filter(fits).map((date) => date.getTime() + (hour - offset) * HOUR),
  };
}

test("every start is made once, with all that follows from it", { timeout: 240_000 }, async () => {
  const settings = await testSettings("sqlite", { history: 1000 * DAY });
  await (await openStore(settings)).close();
  const [vault, log] = [new Vault(settings.secretKey, "salt"), testLog()];
  const plans = Array.from({ length: 1000 }, (_, number) => plan(number));
  const followers = plans.filter((_, number) => number % 10 === 0).map(({ name }) => name);
  const fates = fc.sample(fc.record({ fuse: fc.integer({ min: 1, max: 120 }), away: fc.nat(40 * HOUR) }), {
    seed: 2027,
    numRuns: 2000,
  });
  let [time, deaths] = [START, 0];

  /** Lives until the year is over, or until it dies just before or after a commit. */
  async function live(fuse, documents) {
    const clock = manualClock(time);
    const driver = await openDriver(settings);
    let [points, turns, committing] = [-Infinity, 0, undefined];
    const point = () => ((turns = 0), ++points >= fuse ? never : undefined);
    const store = new Store({
      ...driver,
      async transaction(work) {
        await point();
        const result = await (committing = driver.transaction(work));
        await point();
        return result;
      },
    });
    const read = store.read.bind(store);
    store.read = (work) => ((turns = 0), points >= fuse ? never : read(work));
    const host = new Host({ settings, store, vault, clock, log });
    await host.recover();
    points = 0;
    if (documents)
      await host.catalog.apply({ bytes: Buffer.from(documents.join("\n---\n")) }, { name: "test", role: "admin" });
    host.start("http://127.0.0.1:1");
    while (points < fuse && !documents) {
      await new Promise(setImmediate);
      if (++turns < 4) continue;
      if (clock.time >= END) break;
      [clock.time, turns] = [Math.min(Math.max(clock.next(), clock.time), END), 0];
      clock.ring();
    }
    const died = points >= fuse;
    if (died) host.workplace.close();
    else await host.stop(0);
    await committing;
    await driver.close();
    time = clock.time;
    return died;
  }

  await live(Infinity, [
    ...plans.map(({ name, keys }) => document("job", name, keys)),
    ...followers.map((job) => document("job", `after-${job}`, { dummy: true, triggers: [{ job }] })),
  ]);
  while (await live(fates[deaths].fuse)) time = Math.min(time + (deaths++ % 3 === 0 ? fates[deaths].away : 0), END);

  const store = await openStore(settings);
  const runs = await store.read((db) => db.selectFrom("runs").select(["job", "status", "details"]).execute());
  await store.close();
  const byJob = new Map();
  for (const { job, status, details } of runs)
    byJob.set(job, [...(byJob.get(job) ?? []), { status, at: JSON.parse(details).scheduledFor }]);
  const succeeded = (job) => byJob.get(job)?.filter(({ status }) => status === "ok").length ?? 0;

  expect(deaths).toBeGreaterThan(100);
  expect(log.entries.filter(({ level }) => level === "error")).toEqual([]);
  expect(new Set(runs.map(({ status }) => status))).toEqual(new Set(["ok", "skipped"]));
  for (const { name, keys, starts } of plans) {
    expect(
      byJob
        .get(name)
        .map(({ at }) => at)
        .sort(),
      name,
    ).toEqual(starts);
    if (keys.missed === "all") expect(succeeded(name), name).toBe(starts.length);
  }
  for (const job of followers) expect(succeeded(`after-${job}`), job).toBe(succeeded(job));
});
