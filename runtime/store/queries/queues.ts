// Queues follow their documents into rows, so that a commit can read all that decides about a seat.
import { sql } from "kysely";
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";
import { type Scope, nameInScope } from "./scope.js";

export interface QueueTables {
  queues: QueueRow;
}

/** The last two are sums of milliseconds. */
export const NO_COUNTS = {
  dispatched: 0,
  ok: 0,
  failed: 0,
  aborted: 0,
  interrupted: 0,
  missed: 0,
  waited: 0,
  occupied: 0,
};
export type QueueCounts = typeof NO_COUNTS;

export interface QueueRow extends QueueCounts {
  name: string;
  /** Queues that share members, also by way of others, have the same. */
  family: string;
  /** JSON, without its variables. It is not sealed. */
  definition: string;
  /** Its own, or the host's. */
  zone: string;
  /** JSON: what operators have ordered, and the state as its events have told it. */
  orders: string;
  told: string | null;
  /** When one of its windows next begins or ends. */
  nextAt: number | null;
  /** The member that took its last run. */
  turn: string | null;
  countedSince: number;
}

export function allQueues(db: Database): Promise<QueueRow[]> {
  return db.selectFrom("queues").selectAll().orderBy("name").execute();
}

export function readQueue(db: Database, name: string): Promise<QueueRow | undefined> {
  return db.selectFrom("queues").selectAll().where("name", "=", name).executeTakeFirst();
}

const family = prepared((db, { name }: { name: string }) =>
  db
    .selectFrom("queues")
    .selectAll()
    .where("family", "=", db.selectFrom("queues").select("family").where("name", "=", name)),
);

/** With itself. Empty if there is no such queue. */
export async function familyOfQueue(db: Database, name: string): Promise<QueueRow[]> {
  return (await family(db, { name })).rows;
}

export async function oneOfEachFamily(db: Database, names: readonly string[]): Promise<string[]> {
  const rows = await db.selectFrom("queues").select(["name", "family"]).where("name", "in", names).execute();
  return [...new Map(rows.map(({ name, family }) => [family, name])).values()];
}

export async function queueNames(
  db: Database,
  page: { after?: string; limit: number; scope?: Scope },
): Promise<string[]> {
  const { after = "", limit, scope } = page;
  const query = db.selectFrom("queues").select("name").where("name", ">", after);
  const rows = await query
    .where(nameInScope(scope, "queue", "name"))
    .orderBy("name")
    .limit(limit)
    .execute();
  return rows.map(({ name }) => name);
}

/** It keeps its state and its counters. */
export async function defineQueue(
  tx: Database,
  { name, definition, zone }: Pick<QueueRow, "name" | "definition" | "zone">,
  now: number,
): Promise<void> {
  const fresh = { family: name, orders: "{}", told: null, nextAt: null, turn: null, countedSince: now, ...NO_COUNTS };
  await tx
    .insertInto("queues")
    .values({ name, definition, zone, ...fresh })
    .onConflict((conflict) => conflict.column("name").doUpdateSet({ definition, zone }))
    .execute();
}

export async function updateQueue(tx: Database, name: string, change: Partial<QueueRow>): Promise<void> {
  await tx.updateTable("queues").set(change).where("name", "=", name).execute();
}

export async function removeQueue(tx: Database, name: string): Promise<void> {
  await tx.deleteFrom("queues").where("name", "=", name).execute();
  await tx.deleteFrom("readings").where("queue", "=", name).execute();
}

const COUNTS = Object.keys(NO_COUNTS) as (keyof QueueCounts)[];

interface Tally extends QueueCounts {
  queue: string;
  member: string;
  turn: string | null;
}

const count = prepared((db, tally: Tally) =>
  db
    .updateTable("queues")
    .set(Object.fromEntries(COUNTS.map((key) => [key, sql`${sql.ref(key)} + ${tally[key]}`])))
    .set({ turn: sql`coalesce(${tally.turn}, turn)` })
    .where("name", "in", [tally.queue, tally.member]),
);

/** For a queue and for its member, whose turn it has been if a run was dispatched. */
export async function addToCounters(
  tx: Database,
  { queue, member = queue }: { queue: string; member?: string },
  counts: Partial<QueueCounts>,
): Promise<void> {
  await count(tx, { ...NO_COUNTS, ...counts, queue, member, turn: counts.dispatched ? member : null });
}

export async function nextQueueWindow(db: Database): Promise<number | undefined> {
  const query = db.selectFrom("queues").select("nextAt").where("nextAt", "is not", null).orderBy("nextAt").limit(1);
  return (await query.executeTakeFirst())?.nextAt ?? undefined;
}
