import type { Generated, Selectable } from "kysely";
import type { Delivery } from "../../protocol/index.js";
import type { Database, Sealed } from "../tables.js";
import { type Scope, documentInScope, nameInScope } from "./scope.js";

interface DeliveryTable {
  id: Generated<number>;
  channel: string;
  /** While it is pending. Those of one thread go out in the order of their ids. */
  thread: string | null;
  /** What it is about. A digest is about its channel. */
  kind: string;
  name: string;
  alertId: number | null;
  incidentId: number | null;
  action: Delivery["action"];
  status: Delivery["status"];
  tries: number;
  /** Null while it waits for an earlier one of its thread, and once it has ended. */
  dueAt: number | null;
  /** While it is pending after a failure. */
  failingSince: number | null;
  lasting: 0 | 1;
  cause: string | null;
  createdAt: number;
  endedAt: number | null;
  subject: string;
  message: Sealed;
}

export interface DeliveryTables {
  deliveries: DeliveryTable;
}

export type DeliveryRow = Selectable<DeliveryTable>;
export type DeliverySummary = Omit<DeliveryRow, "message" | "thread">;
export type NewDelivery = Pick<
  DeliveryRow,
  "channel" | "kind" | "name" | "alertId" | "incidentId" | "action" | "createdAt" | "subject" | "message"
> & { readonly thread: string };

const SUMMARY = [
  "id",
  "channel",
  "kind",
  "name",
  "alertId",
  "incidentId",
  "action",
  "status",
  "tries",
  "dueAt",
  "failingSince",
  "lasting",
  "cause",
  "createdAt",
  "endedAt",
  "subject",
] as const;

async function firstOfThread(db: Database, thread: string): Promise<number | undefined> {
  const pending = db.selectFrom("deliveries").select("id").where("thread", "=", thread);
  return (await pending.orderBy("id").limit(1).executeTakeFirst())?.id;
}

export async function insertDelivery(tx: Database, delivery: NewDelivery): Promise<void> {
  const dueAt = (await firstOfThread(tx, delivery.thread)) === undefined ? delivery.createdAt : null;
  await tx
    .insertInto("deliveries")
    .values({ ...delivery, status: "pending", tries: 0, lasting: 0, dueAt })
    .execute();
}

export function readDelivery(db: Database, id: number): Promise<DeliveryRow | undefined> {
  return db.selectFrom("deliveries").selectAll().where("id", "=", id).executeTakeFirst();
}

/** If the change takes it out of its thread, the next one there is due. */
export async function updateDelivery(
  tx: Database,
  { id, thread }: Pick<DeliveryRow, "id" | "thread">,
  change: Partial<Omit<DeliveryRow, "id">>,
  now: number,
): Promise<void> {
  await tx.updateTable("deliveries").set(change).where("id", "=", id).execute();
  const next = change.thread === null && thread !== null ? await firstOfThread(tx, thread) : undefined;
  if (next !== undefined)
    await tx.updateTable("deliveries").set({ dueAt: now }).where("id", "=", next).where("dueAt", "is", null).execute();
}

/** False unless it is due at `from`, and has had no try since it was read. */
export async function moveDelivery(
  tx: Database,
  { id, tries }: DeliveryRow,
  from: number,
  dueAt: number,
): Promise<boolean> {
  const update = tx.updateTable("deliveries").set({ dueAt });
  return (await update.where((eb) => eb.and({ id, tries, dueAt: from })).executeTakeFirst()).numUpdatedRows === 1n;
}

/** One step along the index for each, however long their lines are. */
export async function channelsOwed(db: Database): Promise<string[]> {
  const channels: string[] = [];
  for (;;) {
    const due = db.selectFrom("deliveries").select("channel").where("dueAt", "is not", null);
    const next = await due
      .where("channel", ">", channels.at(-1) ?? "")
      .orderBy("channel")
      .limit(1)
      .executeTakeFirst();
    if (!next) return channels;
    channels.push(next.channel);
  }
}

/** The first of their threads, the most urgent first. */
export function nextDeliveries(db: Database, channel: string, limit: number): Promise<DeliveryRow[]> {
  const due = db.selectFrom("deliveries").selectAll().where("channel", "=", channel).where("dueAt", "is not", null);
  return due.orderBy("dueAt").orderBy("id").limit(limit).execute();
}

export async function isChannelFailing(db: Database, channel: string): Promise<boolean> {
  const failing = db
    .selectFrom("deliveries")
    .select("id")
    .where("channel", "=", channel)
    .where("failingSince", "is not", null);
  return (await failing.limit(1).executeTakeFirst()) !== undefined;
}

export async function hasLastingFailures(db: Database): Promise<boolean> {
  const failing = db
    .selectFrom("deliveries")
    .select("id")
    .where("failingSince", "is not", null)
    .where("lasting", "=", 1);
  return (await failing.limit(1).executeTakeFirst()) !== undefined;
}

/** Makes those due that wait for another try. Gives their number. */
export async function hastenDeliveries(
  tx: Database,
  only: Partial<Pick<DeliveryRow, "id" | "channel" | "lasting">>,
  now: number,
): Promise<number> {
  const update = tx.updateTable("deliveries").set({ dueAt: now }).where("dueAt", ">", now);
  return Number((await update.where((eb) => eb.and(only)).executeTakeFirst()).numUpdatedRows);
}

export async function postponeDeliveries(tx: Database, channel: string, until: number): Promise<void> {
  await tx
    .updateTable("deliveries")
    .set({ dueAt: until })
    .where("channel", "=", channel)
    .where("dueAt", "<", until)
    .execute();
}

/** The messages from before `cutoff` that followed an incident's opening. A thread can go on for years. */
export async function oldFollowUps(db: Database, cutoff: number, limit: number): Promise<number[]> {
  const ended = db.selectFrom("deliveries").select(["id", "createdAt"]).where("status", "!=", "pending");
  const oldest = await ended.where("action", "!=", "open").orderBy("id").limit(limit).execute();
  return oldest.filter(({ createdAt }) => createdAt < cutoff).map(({ id }) => id);
}

export async function removeDeliveries(tx: Database, ids: readonly number[]): Promise<void> {
  await tx.deleteFrom("deliveries").where("id", "in", ids).execute();
}

export interface DeliveryFilter {
  readonly id?: number;
  readonly alertIds?: readonly number[];
  readonly incidentId?: number;
  readonly channel?: string;
  readonly status?: Delivery["status"];
  readonly before?: number;
}

/** Newest first. */
export function listDeliveries(
  db: Database,
  scope: Scope | undefined,
  filter: DeliveryFilter,
  limit: number,
): Promise<DeliverySummary[]> {
  const { alertIds, before } = filter;
  let query = db
    .selectFrom("deliveries")
    .select(SUMMARY)
    .where(documentInScope(scope, "kind", "name"))
    .where(nameInScope(scope, "channel", "channel"));
  for (const column of ["id", "incidentId", "channel", "status"] as const)
    if (filter[column] !== undefined) query = query.where(column, "=", filter[column]);
  if (alertIds) query = query.where("alertId", "in", alertIds);
  if (before !== undefined) query = query.where("id", "<", before);
  return query.orderBy("id", "desc").limit(limit).execute();
}

export interface ChannelLine {
  readonly channel: string;
  readonly pending: number;
  readonly dueAt: number | null;
  readonly failingSince: number | null;
  /** The delivery that began to fail last. */
  readonly failingId: number | null;
}

/** Of the channels that owe a message. */
export function channelLines(db: Database, scope: Scope | undefined): Promise<ChannelLine[]> {
  return db
    .selectFrom("deliveries")
    .select((eb) => [
      "channel",
      eb.fn.countAll<number>().as("pending"),
      eb.fn.min("dueAt").as("dueAt"),
      eb.fn.min("failingSince").as("failingSince"),
      eb.fn.max(eb.case().when("failingSince", "is not", null).then(eb.ref("id")).end()).as("failingId"),
    ])
    .where("status", "=", "pending")
    .where(documentInScope(scope, "kind", "name"))
    .where(nameInScope(scope, "channel", "channel"))
    .groupBy("channel")
    .orderBy("channel")
    .execute();
}
