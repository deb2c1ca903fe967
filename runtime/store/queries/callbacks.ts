import type { CallbackRow, Database } from "../tables.js";

export async function insertCallback(tx: Database, row: CallbackRow): Promise<void> {
  await tx.insertInto("callbacks").values(row).execute();
}

/** Stores a try. The news of a failure can be late, and then gives way to what another host has stored. */
export async function updateCallback(
  tx: Database,
  { runId, number, tries, dueAt, deliveredAt, failure }: CallbackRow,
): Promise<void> {
  await tx
    .updateTable("callbacks")
    .set({ tries, dueAt, deliveredAt, failure })
    .where("runId", "=", runId)
    .where("number", "=", number)
    .where("deliveredAt", "is", null)
    .$if(deliveredAt === null, (update) => update.where("tries", "<", tries))
    .execute();
}

/** False unless it is due at `from`, and has had no try since it was read. */
export async function moveCallback(
  tx: Database,
  { runId, number, tries }: CallbackRow,
  from: number,
  dueAt: number,
): Promise<boolean> {
  const update = tx.updateTable("callbacks").set({ dueAt });
  const { numUpdatedRows } = await update
    .where((eb) => eb.and({ runId, number, tries, dueAt: from }))
    .executeTakeFirst();
  return numUpdatedRows === 1n;
}

/** Those that are not yet delivered or given up, the most urgent first. */
export function pendingCallbacks(db: Database, limit: number): Promise<CallbackRow[]> {
  return db.selectFrom("callbacks").selectAll().where("dueAt", "is not", null).orderBy("dueAt").limit(limit).execute();
}

export function callbacksOf(db: Database, runId: string): Promise<CallbackRow[]> {
  return db.selectFrom("callbacks").selectAll().where("runId", "=", runId).orderBy("number").execute();
}
