// A run's folder lies on the machine that ran it. So once the host on duty has removed runs, each process that shares
// the database removes their folders.
import { firstIdAt, readFact, runsWithIds } from "../store/index.js";
import { Alarm } from "./alarm.js";
import type { Engine } from "./runs/engine.js";

const A_STEP = 200;

export function startFolderPruning(engine: Engine): Alarm {
  const { store, clock, workplace } = engine;
  let left: string[] = [];
  let isOwed = true;
  async function oldFolders(): Promise<string[]> {
    const cutoff = await store.read((db) => readFact(db, "pruned"));
    // A later one that has no run may be from after the backup that was restored.
    return cutoff === undefined ? [] : workplace.foldersBefore(firstIdAt(Number(cutoff)));
  }
  const alarm = new Alarm(engine, async () => {
    if (left.length === 0 && isOwed) {
      isOwed = false;
      left = await oldFolders().catch((error: unknown) => {
        isOwed = true;
        throw error;
      });
    }
    const ids = left.slice(-A_STEP);
    const kept = new Set((await store.read((db) => runsWithIds(db, ids))).map(({ id }) => id));
    for (const id of ids) if (!kept.has(id)) await workplace.remove(id);
    left.length -= ids.length;
    return left.length > 0 || isOwed ? clock.now() : undefined;
  });
  store.onNews("pruned", () => {
    isOwed = true;
    alarm.set(clock.now());
  });
  alarm.set(clock.now());
  return alarm;
}
