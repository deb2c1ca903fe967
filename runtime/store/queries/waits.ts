// A run that waits for something names a topic. Whoever changes that thing makes those runs due, in the same commit.
// A run that a host has claimed is left alone: it has yet to look, and will see the change.
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";
import { NEXT_VERSION } from "./claims.js";

export interface WaitTables {
  /** In a line, a lower rank comes first, and then the older run. */
  waits: { runId: string; topic: string; rank: number };
}

const insert = prepared((db, { runId, topic, rank }: WaitTables["waits"]) =>
  db.insertInto("waits").values({ runId, topic, rank }),
);

export async function addWait(tx: Database, wait: WaitTables["waits"]): Promise<void> {
  await insert(tx, wait);
}

const topicsOf = prepared((db, { runId }: { runId: string }) =>
  db.deleteFrom("waits").where("runId", "=", runId).returning("topic"),
);

/** Gives the topics that it had. */
export async function removeWaits(tx: Database, runId: string): Promise<string[]> {
  return (await topicsOf(tx, { runId })).rows.map(({ topic }) => topic);
}

const first = prepared((db, { topic }: { topic: string }) =>
  db.selectFrom("waits").select(["runId", "rank"]).where("topic", "=", topic).orderBy("rank").orderBy("runId").limit(1),
);

export async function firstInLine(db: Database, topic: string): Promise<{ runId: string; rank: number } | undefined> {
  return (await first(db, { topic })).rows[0];
}

export interface NamedRun {
  readonly run: string;
  readonly job: string | null;
  readonly folder: string | null;
}

export function runsInLine(db: Database, topic: string, limit: number): Promise<NamedRun[]> {
  return db
    .selectFrom("waits")
    .innerJoin("runs", "runs.id", "waits.runId")
    .select(["runId as run", "job", "folder"])
    .where("topic", "=", topic)
    .where("endedAt", "is", null)
    .orderBy("rank")
    .orderBy("runId")
    .limit(limit)
    .execute();
}

function waking(db: Database): ReturnType<typeof db.updateTable<"runs">> {
  return db
    .updateTable("runs")
    .set({ wakeAt: 0, version: NEXT_VERSION })
    .where((eb) => eb.or([eb("wakeAt", "is", null), eb("wakeAt", ">", 0)]));
}

const one = prepared((db, { id }: { id: string }) => waking(db).where("id", "=", id));
const all = prepared((db, { topic }: { topic: string }) =>
  waking(db).where("id", "in", db.selectFrom("waits").select("runId").where("topic", "=", topic)),
);

/** These four tell whether a run became due. */
export async function wakeRun(tx: Database, id: string): Promise<boolean> {
  return (await one(tx, { id })).numAffectedRows !== 0n;
}

export async function wakeRuns(tx: Database, ids: readonly string[]): Promise<boolean> {
  return ids.length > 0 && (await waking(tx).where("id", "in", ids).executeTakeFirst()).numUpdatedRows !== 0n;
}

export async function wakeAll(tx: Database, topic: string): Promise<boolean> {
  return (await firstInLine(tx, topic)) !== undefined && (await all(tx, { topic })).numAffectedRows !== 0n;
}

/** Of a topic that is over. */
export async function endWaits(tx: Database, topic: string): Promise<void> {
  await wakeAll(tx, topic);
  await tx.deleteFrom("waits").where("topic", "=", topic).execute();
}

export async function wakeFirst(tx: Database, topic: string): Promise<boolean> {
  const head = await firstInLine(tx, topic);
  return head !== undefined && wakeRun(tx, head.runId);
}

/** The runs within a folder run, at any depth, that have yet to start. */
export async function wakeMembers(tx: Database, path: string): Promise<void> {
  await waking(tx)
    .where("within", ">=", path)
    .where("within", "<", `${path}0`)
    .where("endedAt", "is", null)
    .where("startedAt", "is", null)
    .execute();
}
