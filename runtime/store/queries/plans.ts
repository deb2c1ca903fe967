import type { SelectQueryBuilder } from "kysely";
import type { Database } from "../tables.js";
import { type Scope, nameInScope } from "./scope.js";

export interface PlanTables {
  plans: PlanRow;
  planEntries: PlanEntryRow;
  /** They name a start and not a plan, so they outlast each new plan of their day. */
  planOverrides: PlanOverrideRow;
}

export interface PlanRow {
  id: string;
  date: string;
  /** Its entries are written, and later removed, in many small commits. Only one of a date is `shown`. */
  state: "draft" | "shown" | "discarded";
  beginsAt: number;
  endsAt: number;
  madeAt: number;
  madeBy: string | null;
  /** Counts the overrides that were made and taken back. */
  version: number;
  /** Why it no longer fits the documents. */
  stale: string | null;
  /** JSON: the heuristic queues with their members. */
  queues: string;
}

export interface PlanEntryRow {
  planId: string;
  job: string;
  at: number;
  queue: string;
  fixed: number;
  member: string | null;
  startAt: number;
  endAt: number;
  basis: "member" | "job" | "guess";
  reason: string | null;
  /** JSON: for each member that could take it, the name, its length there, and what is lost by going there. */
  choices: string;
}

export interface PlanOverrideRow {
  job: string;
  at: number;
  member: string;
  madeAt: number;
  madeBy: string;
}

export interface OverriddenEntry extends PlanEntryRow {
  readonly chosen: string | null;
  readonly chosenAt: number | null;
  readonly chosenBy: string | null;
}

export function allPlans(db: Database): Promise<PlanRow[]> {
  return db.selectFrom("plans").selectAll().orderBy("date").execute();
}

/** The one whose day has this instant. */
export function planAt(db: Database, instant: number): Promise<PlanRow | undefined> {
  return db
    .selectFrom("plans")
    .selectAll()
    .where("state", "=", "shown")
    .where("beginsAt", "<=", instant)
    .where("endsAt", ">", instant)
    .orderBy("madeAt", "desc")
    .executeTakeFirst();
}

/** False if a later plan of its date is shown already. */
export async function addPlan(tx: Database, row: PlanRow): Promise<boolean> {
  const shown = tx.selectFrom("plans").select("id").where("date", "=", row.date).where("state", "=", "shown");
  if (await shown.where("madeAt", ">", row.madeAt).executeTakeFirst()) return false;
  await tx.insertInto("plans").values(row).execute();
  return true;
}

/** False if it is no draft any more, as when a later plan has been shown. */
export async function addPlanEntries(tx: Database, id: string, rows: readonly PlanEntryRow[]): Promise<boolean> {
  const draft = tx.selectFrom("plans").select("id").where("id", "=", id).where("state", "=", "draft");
  if (!(await draft.executeTakeFirst())) return false;
  await tx.insertInto("planEntries").values(rows).execute();
  return true;
}

/** It takes the place of the one that was shown, and of earlier drafts. False if it is no draft any more. */
export async function showPlan(tx: Database, plan: Pick<PlanRow, "id" | "date" | "madeAt">): Promise<boolean> {
  const { id, date, madeAt } = plan;
  const draft = tx.updateTable("plans").set({ state: "shown" }).where("id", "=", id).where("state", "=", "draft");
  if ((await draft.executeTakeFirst()).numUpdatedRows === 0n) return false;
  await tx
    .updateTable("plans")
    .set({ state: "discarded" })
    .where("date", "=", date)
    .where("id", "!=", id)
    .where((eb) => eb.or([eb("state", "=", "shown"), eb("madeAt", "<=", madeAt)]))
    .execute();
  return true;
}

/** The first reason stays. */
export async function markPlanStale(tx: Database, id: string, stale: string): Promise<void> {
  await tx.updateTable("plans").set({ stale }).where("id", "=", id).where("stale", "is", null).execute();
}

export async function discardPlansBefore(tx: Database, instant: number): Promise<void> {
  await tx.updateTable("plans").set({ state: "discarded" }).where("endsAt", "<=", instant).execute();
  await tx
    .deleteFrom("planOverrides")
    .where("at", "<", instant - 86_400_000)
    .execute();
}

/** Up to `limit` of its entries, and with the last of them the plan itself. True if more is left. */
export async function removeSomeOfPlan(tx: Database, id: string, limit: number): Promise<boolean> {
  const keys = tx.selectFrom("planEntries").select(["job", "at"]).where("planId", "=", id).limit(limit);
  const { numDeletedRows } = await tx
    .deleteFrom("planEntries")
    .where("planId", "=", id)
    .where((eb) => eb(eb.refTuple("job", "at"), "in", keys.$asTuple("job", "at")))
    .executeTakeFirst();
  if (numDeletedRows === BigInt(limit)) return true;
  await tx.deleteFrom("plans").where("id", "=", id).execute();
  return false;
}

function entriesOf(db: Database, planId: string): SelectQueryBuilder<{ e: PlanEntryRow }, "e", OverriddenEntry> {
  return db
    .selectFrom("planEntries as e")
    .leftJoin("planOverrides as o", (join) => join.onRef("o.job", "=", "e.job").onRef("o.at", "=", "e.at"))
    .selectAll("e")
    .select(["o.member as chosen", "o.madeAt as chosenAt", "o.madeBy as chosenBy"])
    .where("e.planId", "=", planId) as never;
}

/** The job's last that is not after `at`. */
export function planEntryBy(
  db: Database,
  planId: string,
  job: string,
  at: number,
): Promise<OverriddenEntry | undefined> {
  const earlier = entriesOf(db, planId).where("e.job", "=", job).where("e.at", "<=", at);
  return earlier.orderBy("e.at", "desc").limit(1).executeTakeFirst();
}

export interface PlanEntryFilter {
  readonly queues?: readonly string[];
  readonly job?: string;
  readonly after?: readonly [at: number, job: string];
  readonly scope?: Scope;
  readonly limit: number;
}

export function listPlanEntries(db: Database, planId: string, filter: PlanEntryFilter): Promise<OverriddenEntry[]> {
  const { queues, job, after, scope, limit } = filter;
  let query = entriesOf(db, planId);
  if (queues) query = query.where("e.queue", "in", queues);
  if (job !== undefined) query = query.where("e.job", "=", job);
  if (after) query = query.where((eb) => eb(eb.refTuple("e.at", "e.job"), ">", eb.tuple(after[0], after[1])));
  if (scope) query = query.where(nameInScope(scope, "job", "e.job")).where(nameInScope(scope, "queue", "e.queue"));
  return query.orderBy("e.at").orderBy("e.job").limit(limit).execute();
}

/** One of these jobs that the plan has. */
export async function plannedAmong(db: Database, planId: string, jobs: readonly string[]): Promise<string | undefined> {
  const query = db.selectFrom("planEntries").select("job").where("planId", "=", planId).where("job", "in", jobs);
  return (await query.limit(1).executeTakeFirst())?.job;
}

/** Those of these jobs or folders that name a queue. */
export async function namingQueues(db: Database, kind: string, names: readonly string[]): Promise<string[]> {
  const rows = await db
    .selectFrom("documentUses")
    .select(["name", "usedKind"])
    .where("kind", "=", kind)
    .where("name", "in", names)
    .execute();
  return rows.filter(({ usedKind }) => usedKind === "queue").map(({ name }) => name);
}

export function overridesBetween(db: Database, from: number, to: number): Promise<PlanOverrideRow[]> {
  return db.selectFrom("planOverrides").selectAll().where("at", ">=", from).where("at", "<", to).execute();
}

/** Without a choice, the entry has no override afterwards. */
export async function writeOverride(
  tx: Database,
  { planId, job, at }: PlanEntryRow,
  choice: Omit<PlanOverrideRow, "job" | "at"> | undefined,
): Promise<void> {
  await tx.deleteFrom("planOverrides").where("job", "=", job).where("at", "=", at).execute();
  if (choice)
    await tx
      .insertInto("planOverrides")
      .values({ job, at, ...choice })
      .execute();
  await tx
    .updateTable("plans")
    .set((eb) => ({ version: eb("version", "+", 1) }))
    .where("id", "=", planId)
    .execute();
}

/** Of the job's last runs, those that succeeded at the first attempt. A further one includes the wait for it. */
export async function pastLengths(
  db: Database,
  job: string,
  limit: number,
): Promise<{ worker: string | null; length: number }[]> {
  const rows = await db
    .selectFrom("runs")
    .select(["worker", "status", "attempt", "startedAt", "endedAt"])
    .where("job", "=", job)
    .where("endedAt", ">=", 0)
    .orderBy("endedAt", "desc")
    .limit(limit)
    .execute();
  return rows.flatMap(({ worker, status, attempt, startedAt, endedAt }) =>
    status === "ok" && attempt === 1 && startedAt !== null && endedAt !== null
      ? { worker, length: Math.max(endedAt - startedAt, 0) }
      : [],
  );
}

/** Its runs that lack only a seat in this queue. */
export async function waitersOfJob(db: Database, queue: string, job: string): Promise<string[]> {
  const rows = await db
    .selectFrom("queueLines")
    .innerJoin("waits", "waits.topic", "queueLines.topic")
    .innerJoin("runs", "runs.id", "waits.runId")
    .select("runs.id")
    .where("queueLines.queue", "=", queue)
    .where("runs.job", "=", job)
    .limit(1000)
    .execute();
  return rows.map(({ id }) => id);
}
