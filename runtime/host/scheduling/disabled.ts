// What a disabled document does to the runs that need it. An attempt that is under way goes on, and no other begins.
import { type Key, idOf } from "../../documents/index.js";
import { type Database, addWait, firstDisabled, removeWaits } from "../../store/index.js";
import { type Pinned, describe } from "../catalog/index.js";
import { Rejection } from "../rejection.js";
import type { RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { isAbortPending, isUnderWay } from "../runs/stored.js";
import type { Visit } from "../runs/visit.js";
import { topics } from "./topics.js";

type Catalogued = Pick<Engine, "catalog">;

/** From the outside in: its folders and itself. */
function levelsIn({ levels, isFolder }: Pinned): Key[] {
  return levels.map(({ name }, index) => ({ kind: isFolder || index < levels.length - 1 ? "folder" : "job", name }));
}

function neededBy(pinned: Pinned): Key[] {
  const { plugin, connection, account, job, isFolder } = pinned;
  const named = { plugin: job?.isCommand ? undefined : plugin.name, connection: connection?.name, account };
  const means = Object.entries(named).flatMap(([kind, name]) => (name === undefined ? [] : { kind, name }));
  return isFolder ? levelsIn(pinned) : [...levelsIn(pinned), ...means];
}

async function disabledAmong({ catalog }: Catalogued, keys: () => readonly Key[]): Promise<Key[]> {
  const disabled = await catalog.disabled();
  return disabled.size === 0 ? [] : keys().filter((key) => disabled.has(idOf(key)));
}

/** The job or folder itself, or a folder around it. */
export async function disabledLevel(engine: Catalogued, pinned: Pinned): Promise<Key | undefined> {
  return (await disabledAmong(engine, () => levelsIn(pinned)))[0];
}

/** For what somebody asks for, who can be told at once. Throws a Rejection. */
export async function refuseDisabled(engine: Catalogued, pinned: Pinned): Promise<void> {
  const [key] = await disabledAmong(engine, () => neededBy(pinned));
  if (key) throw new Rejection("conflict", `The ${describe(key)} is disabled.`);
}

/** What may keep its next attempt from beginning. The commit that makes it wait must ask again, with `awaited`. */
export async function disabledFor(engine: Catalogued, { row, input, progress }: RunData): Promise<Key[]> {
  if (isUnderWay({ row, progress }) || progress.unprepared || isAbortPending(progress)) return [];
  if ((await engine.catalog.disabled()).size === 0) return [];
  const pinned = await engine.catalog.open(input.pins);
  const resources = Object.keys(input.terms?.uses ?? {}).map((name) => ({ kind: "resource", name }));
  return disabledAmong(engine, () => [...neededBy(pinned), ...(progress.gate ? resources : [])]);
}

/** The first of them that is still disabled: in words, and as a topic. */
export async function awaited(
  tx: Database,
  keys: readonly Key[],
): Promise<{ phrase: string; topic: string } | undefined> {
  const key = await firstDisabled(tx, keys);
  return key && { phrase: `the ${describe(key)}, which is disabled`, topic: topics.enabled(key) };
}

/** For a run that has no gate. Tells whether its visit is over. */
export async function waitsForEnabling(engine: Engine, visit: Visit): Promise<boolean> {
  const { record } = visit;
  const keys = await disabledFor(engine, record);
  if (keys.length === 0) return false;
  await record.transact(async (tx, { row, progress }) => {
    const wait = row.endedAt !== null || isAbortPending(progress) ? undefined : await awaited(tx, keys);
    visit.leaving = true;
    if (!wait) return row.endedAt === null ? { row: { wakeAt: 0 } } : undefined;
    await removeWaits(tx, row.id);
    await addWait(tx, { runId: row.id, topic: wait.topic, rank: 0 });
    return { row: { status: "waiting", reason: `Waiting for ${wait.phrase}`, wakeAt: null } };
  });
  return true;
}
