import type { Subject } from "../../scheduler/index.js";
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";

/** The job or folder that it starts, and which of its triggers it is. */
export interface TriggerId extends Subject {
  readonly key: string;
}

export interface TriggerRow extends TriggerId {
  /** What it listens for. Null while it is disabled or paused. */
  readonly topic: string | null;
  /** JSON. */
  readonly definition: string;
  /** When the host next has to look, if it watches something. */
  readonly dueAt: number | null;
  readonly firedAt: number | null;
  /** JSON: what it has seen so far. */
  readonly state: string | null;
}

export interface TriggerTables {
  triggers: TriggerRow;
}

const byTopic = prepared((db, { topic }: { topic: string }) =>
  db.selectFrom("triggers").selectAll().where("topic", "=", topic),
);

export async function triggersOn(db: Database, topic: string): Promise<TriggerRow[]> {
  return (await byTopic(db, { topic })).rows;
}

const remove = prepared((db, { kind, name }: Subject) =>
  db.deleteFrom("triggers").where("kind", "=", kind).where("name", "=", name).returningAll(),
);
const insert = prepared((db, { kind, name, key, topic, definition, dueAt, firedAt, state }: TriggerRow) =>
  db.insertInto("triggers").values({ kind, name, key, topic, definition, dueAt, firedAt, state }),
);

/** Those whose key stays keep what they have seen. */
export async function replaceTriggers(
  tx: Database,
  { kind, name }: Subject,
  triggers: readonly Pick<TriggerRow, "key" | "topic" | "definition" | "dueAt">[],
): Promise<void> {
  const earlier = new Map((await remove(tx, { kind, name })).rows.map((row) => [row.key, row]));
  for (const trigger of triggers) {
    const { firedAt = null, state = null } = earlier.get(trigger.key) ?? {};
    await insert(tx, { kind, name, ...trigger, firedAt, state });
  }
}

const fire = prepared((db, { kind, name, key, now, before }: TriggerId & { now: number; before: number }) =>
  db
    .updateTable("triggers")
    .set({ firedAt: now })
    .where("kind", "=", kind)
    .where("name", "=", name)
    .where("key", "=", key)
    .where("topic", "is not", null)
    .where((eb) => eb.or([eb("firedAt", "is", null), eb("firedAt", "<=", before), eb("firedAt", ">", now)])),
);

/** False if it is off, or has fired within the interval. */
export async function markFired(
  tx: Database,
  { kind, name, key }: TriggerId,
  now: number,
  interval: number,
): Promise<boolean> {
  return (await fire(tx, { kind, name, key, now, before: now - interval })).numAffectedRows === 1n;
}
