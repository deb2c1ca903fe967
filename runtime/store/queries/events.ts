import type { Selectable } from "kysely";
import { blind } from "../prepared.js";
import { enterInLedger } from "../remarks.js";
import type { Database, EventTable } from "../tables.js";
import { type Scope, eventInScope } from "./scope.js";

export type EventRow = Selectable<EventTable>;

export interface NewEvent {
  readonly at: number;
  /** Such as `run.ended` or `document.changed`. */
  readonly type: string;
  readonly subject: string;
  readonly actor?: string;
  readonly data?: object;
}

const insert = blind((db, { at, type, subject, actor, data, comment }: Omit<EventRow, "id">) =>
  db.insertInto("events").values({ at, type, subject, actor, data, comment }),
);

/** In the transaction that makes the change. */
export async function recordEvent(tx: Database, { at, type, subject, actor, data = {} }: NewEvent): Promise<void> {
  const comment = enterInLedger(tx, type, actor);
  await insert(tx, { at, type, subject, actor: actor ?? null, data: JSON.stringify(data), comment });
}

export interface EventFilter {
  readonly subject?: string;
  /** What a type may have before its dot. */
  readonly families?: readonly string[];
  readonly scope?: Scope;
  /** The id of the last event to look at. */
  readonly through?: number;
}

export function eventsAfter(
  db: Database,
  after: number,
  limit: number,
  { subject, families, scope, through }: EventFilter = {},
): Promise<EventRow[]> {
  let query = db.selectFrom("events").selectAll().where("id", ">", after).orderBy("id").limit(limit);
  if (subject !== undefined) query = query.where("subject", "=", subject);
  if (families) query = query.where((eb) => eb.or(families.map((family) => eb("type", "like", `${family}.%`))));
  if (through !== undefined) query = query.where("id", "<=", through);
  if (scope) query = query.where(eventInScope(scope));
  return query.execute();
}

export async function eventIdsInScope(db: Database, scope: Scope, ids: readonly number[]): Promise<Set<number>> {
  const rows = await db.selectFrom("events").select("id").where("id", "in", ids).where(eventInScope(scope)).execute();
  return new Set(rows.map(({ id }) => id));
}

export async function lastEventId(db: Database): Promise<number> {
  return (await db.selectFrom("events").select("id").orderBy("id", "desc").limit(1).executeTakeFirst())?.id ?? 0;
}
