// What the console shows around a run: who waits for it, what is within it, and how long its like took.
import type { Subject } from "../../scheduler/index.js";
import type { Database, RunRow } from "../tables.js";

const BRIEF = ["id", "job", "folder", "plugin", "connection", "within", "status"] as const;
export type BriefRun = Pick<RunRow, (typeof BRIEF)[number]>;

/** Each is a full id. Oldest first. */
export function briefRuns(db: Database, ids: readonly string[]): Promise<BriefRun[]> {
  if (ids.length === 0) return Promise.resolve([]);
  return db.selectFrom("runs").select(BRIEF).where("id", "in", ids).orderBy("id").execute();
}

export async function waitersOf(db: Database, topics: readonly string[], limit: number): Promise<string[]> {
  if (topics.length === 0) return [];
  const rows = await db.selectFrom("waits").select("runId").where("topic", "in", topics).limit(limit).execute();
  return rows.map(({ runId }) => runId);
}

export async function topicsAwaitedBy(db: Database, runId: string, limit: number): Promise<string[]> {
  const rows = await db.selectFrom("waits").select("topic").where("runId", "=", runId).limit(limit).execute();
  return rows.map(({ topic }) => topic);
}

/** The ids of the runs within a folder run, at any depth, in no order. */
export async function idsInside(db: Database, path: string, limit: number, unstarted = false): Promise<string[]> {
  // "0" is the character after "/".
  let query = db.selectFrom("runs").select("id").where("within", ">=", path).where("within", "<", `${path}0`);
  if (unstarted) query = query.where("endedAt", "is", null).where("startedAt", "is", null);
  return (await query.limit(limit).execute()).map(({ id }) => id);
}

export function sealedRuns(db: Database, ids: readonly string[]): Promise<RunRow[]> {
  if (ids.length === 0) return Promise.resolve([]);
  return db.selectFrom("runs").selectAll().where("id", "in", ids).orderBy("id").execute();
}

const TIMED = ["id", "status", "date", "attempt", "startedAt", "endedAt"] as const;

/** Those that have started and ended, the last to end first. */
export function timedRuns(
  db: Database,
  { kind, name }: Subject,
  limit: number,
): Promise<(Pick<RunRow, (typeof TIMED)[number]> & { startedAt: number; endedAt: number })[]> {
  return db
    .selectFrom("runs")
    .select(TIMED)
    .where(kind, "=", name)
    .where("part", "is", null)
    .where("endedAt", ">=", 0)
    .where("startedAt", "is not", null)
    .orderBy("endedAt", "desc")
    .limit(limit)
    .$narrowType<{ startedAt: number; endedAt: number }>()
    .execute();
}
