import {
  announce,
  firstIdAt,
  forgetWorker,
  hasOldSlas,
  oldRuns,
  removeOldSlas,
  removeRun,
  workersGoneBefore,
  writeFact,
} from "../store/index.js";
import type { Alarm } from "./alarm.js";
import { pruneAlerts } from "./alerts/prune.js";
import { DutyAlarm, type Staff } from "./crew/duty-alarm.js";

const RUNS_A_STEP = 100;
const BYTES_A_STEP = 16 * 1024 * 1024;
const BETWEEN_STEPS = 20;
const BETWEEN_SWEEPS = { least: 1000, most: 3_600_000 };

/** Removes the runs that are past the history's length, in steps that are too small to hold up other work. */
export function startPruning(staff: Staff, removeFolder: (id: string) => Promise<void>): Alarm {
  const { store, clock, settings } = staff;
  const betweenSweeps = Math.min(Math.max(settings.history / 10, BETWEEN_SWEEPS.least), BETWEEN_SWEEPS.most);
  const removeSomeSlas = async (cutoff: number): Promise<boolean> =>
    (await store.read((db) => hasOldSlas(db, cutoff))) && store.write((tx) => removeOldSlas(tx, cutoff, RUNS_A_STEP));
  let [after, nextSweep, hasRemoved] = ["", 0, false];
  const alarm = new DutyAlarm(staff, async () => {
    if (clock.now() < nextSweep) return nextSweep;
    const cutoff = clock.now() - settings.history;
    const runs = await store.read((db) => oldRuns(db, after, firstIdAt(cutoff), cutoff, RUNS_A_STEP));
    let bytes = 0;
    const step = runs.filter((run) => bytes < BYTES_A_STEP && ((bytes += run.expired ? run.outputSize : 0), true));
    const expired = step.filter((run) => run.expired);
    const removed = await Promise.all(expired.map((run) => store.write((tx) => removeRun(tx, run))));
    for (const [index, { id }] of expired.entries()) if (removed[index]) await removeFolder(id);
    hasRemoved ||= removed.includes(true);
    if (after === "") while (await removeSomeSlas(cutoff));
    after = step.at(-1)?.id ?? "";
    if (after !== "") return clock.now() + BETWEEN_STEPS;
    // For the folders on other machines.
    if (hasRemoved && store.cluster)
      await store.write((tx) => (announce(tx, "pruned"), writeFact(tx, "pruned", String(cutoff))));
    hasRemoved = false;
    await pruneAlerts(store, cutoff);
    for (const name of await store.read((db) => workersGoneBefore(db, cutoff)))
      await store.write((tx) => forgetWorker(tx, name, cutoff));
    return (nextSweep = clock.now() + betweenSweeps);
  });
  alarm.set(clock.now() + BETWEEN_SWEEPS.least);
  return alarm;
}
