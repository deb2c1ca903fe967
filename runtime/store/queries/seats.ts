// Who has a seat in a queue, and who waits for one.
import { sql } from "kysely";
import { prepared } from "../prepared.js";
import type { Database, RunRow } from "../tables.js";
import { CLAIMED, NEXT_VERSION } from "./claims.js";

export interface SeatTables {
  seats: SeatRow;
  queueLines: LineRow;
}

export interface SeatRow {
  runId: string;
  queue: string;
  member: string;
  since: number;
}

/** The runs that ask the same of a queue. They are the `waits` of its topic. */
export interface LineRow {
  topic: string;
  queue: string;
  /** JSON. */
  demand: string;
  /** What each of them says that it waits for. */
  phrase: string;
}

type Named = Pick<RunRow, "job" | "folder" | "plugin" | "connection"> & { runId: string };

const insert = prepared((db, { runId, queue, member, since }: SeatRow) =>
  db.insertInto("seats").values({ runId, queue, member, since }),
);

export async function addSeat(tx: Database, seat: SeatRow): Promise<void> {
  await insert(tx, seat);
}

const release = prepared((db, { runId }: { runId: string }) =>
  db.deleteFrom("seats").where("runId", "=", runId).returningAll(),
);

export async function removeSeat(tx: Database, runId: string): Promise<SeatRow | undefined> {
  return (await release(tx, { runId })).rows[0];
}

/** How many seats of these members are taken, through each queue. */
export function seatCounts(
  db: Database,
  members: readonly string[],
): Promise<{ queue: string; member: string; count: number }[]> {
  if (members.length === 0) return Promise.resolve([]);
  return db
    .selectFrom("seats")
    .select((eb) => ["queue", "member", eb.fn.countAll<number>().as("count")])
    .where("member", "in", members)
    .groupBy(["member", "queue"])
    .execute();
}

/** Those that came through this queue, or sit in it as a member. */
export function seatedIn(
  db: Database,
  name: string,
  limit: number,
): Promise<(Named & Pick<SeatRow, "member" | "since">)[]> {
  return db
    .selectFrom("seats")
    .innerJoin("runs", "runs.id", "seats.runId")
    .select(["runId", "job", "folder", "plugin", "connection", "member", "since"])
    .where((eb) => eb.or([eb("seats.queue", "=", name), eb("member", "=", name)]))
    .orderBy("runId")
    .limit(limit)
    .execute();
}

/** The runs that have a seat on this worker, and are between two calls. */
export function sleepersOn(db: Database, worker: string): Promise<RunRow[]> {
  return db
    .selectFrom("runs")
    .selectAll()
    .where("id", "in", db.selectFrom("seats").select("runId"))
    .where("worker", "=", worker)
    .where(sql`${sql.ref("wakeAt")} + 0`, ">", 0)
    .execute();
}

export async function isQueueInUse(db: Database, name: string): Promise<boolean> {
  const unfinished = db.selectFrom("runs").select("id").where("status", "in", ["waiting", "running"]);
  const sent = await unfinished
    .where(sql`queue || ''`, "=", name)
    .limit(1)
    .executeTakeFirst();
  return sent !== undefined || (await seatedIn(db, name, 1)).length > 0;
}

export function linesOfQueues(db: Database, queues: readonly string[]): Promise<LineRow[]> {
  return db.selectFrom("queueLines").selectAll().where("queue", "in", queues).execute();
}

export async function queuesWithLines(db: Database): Promise<string[]> {
  return (await db.selectFrom("queueLines").select("queue").distinct().execute()).map(({ queue }) => queue);
}

export async function addLine(tx: Database, line: LineRow): Promise<void> {
  await tx.insertInto("queueLines").values(line).execute();
}

/** Gives the topics of the lines that it stood in. */
export async function removeSeatWaits(tx: Database, runId: string): Promise<string[]> {
  const query = tx.deleteFrom("waits").where("runId", "=", runId).where("topic", "like", "seat %");
  return (await query.returning("topic").execute()).map(({ topic }) => topic);
}

/** Gives its queue. The line goes if nobody is left in it. */
export async function tidyLine(tx: Database, topic: string): Promise<string | undefined> {
  const others = tx.selectFrom("waits").select("runId").where("topic", "=", topic);
  const line = await tx
    .selectFrom("queueLines")
    .select((eb) => ["queue", eb.exists(others).as("isInUse")])
    .where("topic", "=", topic)
    .executeTakeFirst();
  if (line && !line.isInUse) await tx.deleteFrom("queueLines").where("topic", "=", topic).execute();
  return line?.queue;
}

const heads = prepared((db, { topic, limit }: { topic: string; limit: number }) =>
  db.selectFrom("waits").select("runId").where("topic", "=", topic).orderBy("rank").orderBy("runId").limit(limit),
);

export async function headsOfLine(db: Database, topic: string, limit: number): Promise<string[]> {
  return (await heads(db, { topic, limit })).rows.map(({ runId }) => runId);
}

/** All in the line say the new phrase, and none is woken for that. One that is claimed has yet to look. */
export async function rewordLine(tx: Database, { topic, phrase: old }: LineRow, phrase: string): Promise<void> {
  await tx.updateTable("queueLines").set({ phrase }).where("topic", "=", topic).execute();
  await tx
    .updateTable("runs")
    .set({
      reason: sql`replace(reason, ${old}, ${phrase})`,
      details: sql`replace(details, ${JSON.stringify(old)}, ${JSON.stringify(phrase)})`,
      version: NEXT_VERSION,
    })
    .where("id", "in", tx.selectFrom("waits").select("runId").where("topic", "=", topic))
    .where((eb) => eb.or([eb("wakeAt", "is", null), eb("wakeAt", "!=", CLAIMED)]))
    .execute();
}

/** How many runs lack only a seat, in each of these queues that has any. */
export async function countWaiting(db: Database, queues: readonly string[]): Promise<Map<string, number>> {
  if (queues.length === 0) return new Map();
  const rows = await db
    .selectFrom("queueLines")
    .innerJoin("waits", "waits.topic", "queueLines.topic")
    .select((eb) => ["queue", eb.fn.countAll<number>().as("count")])
    .where("queue", "in", queues)
    .groupBy("queue")
    .execute();
  return new Map(rows.map(({ queue, count }) => [queue, count]));
}

/** The first of them, in their order. */
export function waitingIn(
  db: Database,
  queue: string,
  limit: number,
): Promise<(Named & { rank: number; reason: string })[]> {
  const first = db
    .selectFrom("queueLines")
    .innerJoin("waits", "waits.topic", "queueLines.topic")
    .select(["runId", "rank"])
    .where("queue", "=", queue)
    .orderBy("rank")
    .orderBy("runId")
    .limit(limit);
  return db
    .selectFrom(first.as("first"))
    .innerJoin("runs", "runs.id", "first.runId")
    .select(["runId", "rank", "job", "folder", "plugin", "connection", "reason"])
    .orderBy("rank")
    .orderBy("runId")
    .execute();
}
