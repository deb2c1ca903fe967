import {
  firstIdAt,
  forgetWorker,
  hasOldSlas,
  oldRuns,
  removeOldSlas,
  removeRun,
  workersGoneBefore,
} from "../store/index.js";
import { Alarm } from "./alarm.js";
import { pruneAlerts } from "./alerts/prune.js";
import type { Services } from "./services.js";

const RUNS_A_STEP = 100;
const BYTES_A_STEP = 16 * 1024 * 1024;
const BETWEEN_STEPS = 20;
const BETWEEN_SWEEPS = { least: 1000, most: 3_600_000 };

/** Removes the runs that are past the history's length, in steps that are too small to hold up other work. */
export function startPruning(services: Services, removeFolder: (id: string) => Promise<void>): Alarm {
  const { store, clock, settings } = services;
  const betweenSweeps = Math.min(Math.max(settings.history / 10, BETWEEN_SWEEPS.least), BETWEEN_SWEEPS.most);
  const removeSomeSlas = async (cutoff: number): Promise<boolean> =>
    (await store.read((db) => hasOldSlas(db, cutoff))) && store.write((tx) => removeOldSlas(tx, cutoff, RUNS_A_STEP));
  let after = "";
  const alarm = new Alarm(services, async () => {
    const cutoff = clock.now() - settings.history;
    const runs = await store.read((db) => oldRuns(db, after, firstIdAt(cutoff), cutoff, RUNS_A_STEP));
    let bytes = 0;
    const step = runs.filter((run) => bytes < BYTES_A_STEP && ((bytes += run.expired ? run.outputSize : 0), true));
    const expired = step.filter((run) => run.expired);
    const removed = await Promise.all(expired.map((run) => store.write((tx) => removeRun(tx, run))));
    for (const [index, { id }] of expired.entries()) if (removed[index]) await removeFolder(id);
    if (after === "") while (await removeSomeSlas(cutoff));
    after = step.at(-1)?.id ?? "";
    if (after === "") await pruneAlerts(store, cutoff);
    for (const name of after === "" ? await store.read((db) => workersGoneBefore(db, cutoff)) : [])
      await store.write((tx) => forgetWorker(tx, name, cutoff));
    return clock.now() + (after === "" ? betweenSweeps : BETWEEN_STEPS);
  });
  alarm.set(clock.now() + BETWEEN_SWEEPS.least);
  return alarm;
}
