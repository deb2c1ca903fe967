import type { DatedEvent } from "../../scheduler/index.js";
import type { Database } from "../tables.js";

export interface DatedEventRow extends DatedEvent {
  readonly addedAt: number;
  /** A user, or the id of a run. */
  readonly addedBy: string;
}

export interface DatedEventTables {
  datedEvents: DatedEventRow;
}

export async function hasDatedEvent(db: Database, { event, date }: DatedEvent): Promise<boolean> {
  const named = db.selectFrom("datedEvents").select("date").where("event", "=", event).limit(1);
  return (await (date === "any" ? named : named.where("date", "=", date)).executeTakeFirst()) !== undefined;
}

/** False if it is there already. */
export async function insertDatedEvent(tx: Database, row: DatedEventRow): Promise<boolean> {
  const insert = tx.insertInto("datedEvents").values(row);
  return (
    (await insert.onConflict((conflict) => conflict.doNothing()).executeTakeFirst()).numInsertedOrUpdatedRows === 1n
  );
}

/** False if there was none. */
export async function deleteDatedEvent(tx: Database, { event, date }: DatedEvent): Promise<boolean> {
  const named = tx.deleteFrom("datedEvents").where("event", "=", event);
  return (await (date === "any" ? named : named.where("date", "=", date)).executeTakeFirst()).numDeletedRows > 0n;
}

export interface DatedEventSearch extends Partial<DatedEvent> {
  readonly after?: DatedEvent;
  readonly limit: number;
}

export function listDatedEvents(
  db: Database,
  { event, date, after, limit }: DatedEventSearch,
): Promise<DatedEventRow[]> {
  let query = db.selectFrom("datedEvents").selectAll().orderBy("event").orderBy("date").limit(limit);
  if (event !== undefined) query = query.where("event", "=", event);
  if (date !== undefined) query = query.where("date", "=", date);
  if (after) query = query.where((eb) => eb(eb.refTuple("event", "date"), ">", eb.tuple(after.event, after.date)));
  return query.execute();
}
