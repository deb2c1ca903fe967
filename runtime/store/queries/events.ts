import type { Selectable } from "kysely";
import { prepared } from "../prepared.js";
import type { Database, EventTable } from "../tables.js";

export type EventRow = Selectable<EventTable>;

export interface NewEvent {
  readonly at: number;
  /** Such as `run.ended` or `document.changed`. */
  readonly type: string;
  readonly subject: string;
  readonly actor?: string;
  readonly data?: object;
}

const insert = prepared((db, { at, type, subject, actor, data }: Omit<EventRow, "id">) =>
  db.insertInto("events").values({ at, type, subject, actor, data }),
);

/** In the transaction that makes the change. */
export async function recordEvent(tx: Database, { actor, data = {}, ...event }: NewEvent): Promise<void> {
  await insert(tx, { ...event, actor: actor ?? null, data: JSON.stringify(data) });
}

export function eventsAfter(db: Database, after: number, limit: number, subject?: string): Promise<EventRow[]> {
  return db
    .selectFrom("events")
    .selectAll()
    .where("id", ">", after)
    .$if(subject !== undefined, (query) => query.where("subject", "=", subject ?? ""))
    .orderBy("id")
    .limit(limit)
    .execute();
}

export async function lastEventId(db: Database): Promise<number> {
  return (await db.selectFrom("events").select("id").orderBy("id", "desc").limit(1).executeTakeFirst())?.id ?? 0;
}
