import { hasEnded } from "../../protocol/index.js";
import { type Database, membersOf } from "../../store/index.js";
import { spread, stopsCycling } from "../queues/every-member.js";
import { Rejection } from "../rejection.js";
import { type Change, type RunData, applied, followedBy } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { isAbortPending } from "../runs/stored.js";
import type { Visit } from "../runs/visit.js";
import { variablesOfFolderRun } from "../variables/in-commit.js";
import { pathInto } from "./bare-run.js";
import { reviewFolderRun } from "./folder-run.js";

/** For a folder run, or the whole of a run on every member, that is past its gate. */
export async function visitFolderRun(engine: Engine, visit: Visit): Promise<void> {
  const { record } = visit;
  if (isAbortPending(record.progress) && !hasEnded(record.row)) await abortMembers(engine, visit);
  const readVariables = await variablesOfFolderRun(engine, record);
  await record.transact(async (tx, run) => {
    visit.leaving = true;
    const now = engine.clock.now();
    const change = await (run.row.folder === null ? reviewWhole(tx, engine, run) : reviewFolderRun(tx, run, now));
    const cameMeanwhile = isAbortPending(run.progress) && !run.details.aborting && !hasEnded(run.row) && !change.ends;
    if (cameMeanwhile) return { row: { wakeAt: 0 } };
    return hasEnded(run.row) && !change.ends ? change : { ...change, ...(await readVariables(tx)) };
  });
}

async function reviewWhole(tx: Database, engine: Engine, run: RunData): Promise<Change> {
  const first = run.details.hasParts || hasEnded(run.row) ? {} : await spread(tx, engine, run);
  if (first.ends) return first;
  const change = await reviewFolderRun(tx, applied(run, first), engine.clock.now());
  const lastRound = (change.ends && (await stopsCycling(tx, engine, run))) || run.progress.lastRound;
  return followedBy(run, first, () => ({ ...change, progress: { ...change.progress, lastRound } }));
}

async function abortMembers({ store, abort }: Engine, { record }: Visit): Promise<void> {
  // First, so that none starts because another has ended.
  await record.change(() => ({ details: { aborting: true } }));
  for (const member of await store.read((db) => membersOf(db, pathInto(record.row)))) {
    if (hasEnded(member)) continue;
    await abort(member.id, `run:${record.id}`).catch((error: unknown) => {
      // It has ended by itself.
      if (!(error instanceof Rejection)) throw error;
    });
  }
}
