// What the scheduler costs at scale: idle with 100,000 schedules, ending a run among many that wait, and a long chain.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { drive } from "./host/drive.mjs";
import { HEADERS, startHost } from "./host/jobwright.mjs";
import { usage } from "./host/peers.mjs";
import { medians, scratch } from "./measure.mjs";

const [FEW, MANY] = [1000, 100_000];
const JOBS_AN_APPLY = 5000;
const IDLE_SECONDS = 60;

const job = (name, keys) => ({ kind: "job", name, dummy: true, ...keys });
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export default async function* () {
  for (const measure of [chain, ending, idle]) {
    const hosts = [];
    const open = async () => hosts[hosts.push(await startHost(scratch({}))) - 1];
    try {
      yield* measure(open);
    } finally {
      for (const host of hosts) await host.stop("SIGKILL");
    }
  }
}

async function apply(host, documents) {
  for (let from = 0; from < documents.length; from += JOBS_AN_APPLY)
    await host.call("/apply", documents.slice(from, from + JOBS_AN_APPLY));
}

async function run(host, submission) {
  const { status, reason } = await host.call("/runs?wait=5m", submission);
  assert.equal(status, "ok", reason);
}

async function runOneByOne(host, names) {
  for (const name of names) await run(host, { job: name });
}

async function* chain(open) {
  const host = await open();
  const singles = times(FEW, (index) => `single/${index}`);
  await apply(host, [
    { kind: "folder", name: "chain" },
    ...times(FEW, (index) => job(`chain/${index}`, { needs: index > 0 ? [`chain/${index - 1}`] : [] })),
    ...singles.map((name) => job(name)),
  ]);
  const [floor, ours] = await medians(
    5,
    () => runOneByOne(host, singles),
    () => run(host, { folder: "chain" }),
  );
  yield ratio("A chain of 1,000 empty jobs, against 1,000 started one by one", ours, floor, 3);
}

async function* ending(open) {
  const ENDINGS = 500;
  const among = async (count) => {
    const host = await open();
    await apply(host, [
      job("other"),
      job("waiter", { needs: [{ job: "other" }, { event: "never" }] }),
      job("ender", { on: [{ when: "succeeded", addEvents: "done", removeEvents: "done" }] }),
    ]);
    await drive({ url: `${host.url}/api/v1/runs`, headers: HEADERS, body: { job: "waiter" }, count, seconds: 3600 });
    await sleep(2000);
    assert.equal((await host.call("/host")).runs.waiting, count);
    return () => runOneByOne(host, Array(ENDINGS).fill("ender"));
  };
  const [few, many] = await medians(7, await among(FEW), await among(MANY));
  yield ratio("A run from start to end with 100,000 others waiting, against 1,000", many / ENDINGS, few / ENDINGS, 2);
}

async function* idle(open) {
  const host = await open();
  // Their times are from 2 to 21 hours away.
  const at = (index) => new Date(Date.now() + (120 + (index % 1140)) * 60_000).toISOString().slice(11, 16);
  await apply(
    host,
    times(MANY, (index) => job(`team-${index % 100}/${index}`, { schedule: { zone: "UTC", at: [at(index)] } })),
  );
  await sleep(15_000);
  const before = usage(host.pid);
  await sleep(IDLE_SECONDS * 1000);
  const after = usage(host.pid);
  const spent = after.cpuMs - before.cpuMs;
  const what = "with 100,000 scheduled jobs, idle";
  yield { what: `CPU ${what}`, value: spent / IDLE_SECONDS / 10, target: 1, unit: "%", detail: `${spent} ms a minute` };
  yield { what: `Memory ${what}`, value: after.rssMb, target: 500, unit: " MB", detail: "all of its processes" };
}

function ratio(what, ours, floor, target) {
  return { what, value: ours / floor, target, unit: "×", detail: `${ours.toFixed(1)} ms, ${floor.toFixed(1)} ms` };
}
