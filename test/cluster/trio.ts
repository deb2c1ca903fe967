import { expect, onTestFinished } from "vitest";
import { openWorker } from "../../runtime/host/index.js";
import { until } from "../support/host.js";
import { localHost } from "../support/local-host.js";
import { testLog, testSettings } from "../support/store.js";

/** Two hosts and a worker on one database, within this process. `first` is on duty, and only the worker takes jobs. */
export async function trio(changes = {}) {
  const logs = [];
  onTestFinished(() =>
    expect(logs.flatMap(({ entries }) => entries.filter(({ level }) => level === "error"))).toEqual([]),
  );
  const first = await localHost("postgres", { name: "first", queuedOnly: true, ...changes });
  const { database } = first.settings;
  const second = await localHost("sqlite", { name: "second", queuedOnly: true, database, ...changes });
  const worker = await openWorker(await testSettings("sqlite", { name: "hand", database }), testLog());
  worker.start();
  onTestFinished(() => worker.stop(0).then(() => worker.engine.store.close()));
  logs.push(first.log, second.log, worker.engine.log);
  await until(() => [first, second].every((host) => crewOf(host).roster.length === 3) && worker.engine.mode.url);
  return { first, second, worker };
}

export const crewOf = ({ host }) => host.worker.engine.crew;

export const runsOf = async (host, job) => (await host.ok("GET", `/runs?job=${job}`)).items;

/** Waits until a job has so many runs, and all have ended. */
export const endedRuns = (host, job, count = 1) =>
  until(async () => {
    const runs = await runsOf(host, job);
    return runs.length >= count && runs.every(({ endedAt }) => endedAt) && runs;
  });

/** A schedule with one start, at the first whole second after `delay`. */
export function soon(delay) {
  const at = Math.ceil((Date.now() + delay) / 1000) * 1000;
  return { at, schedule: { at: [new Date(at).toISOString().slice(11, 19)] } };
}
