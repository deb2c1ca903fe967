import type { CallbackRow, Database } from "../tables.js";

export async function insertCallback(tx: Database, row: CallbackRow): Promise<void> {
  await tx.insertInto("callbacks").values(row).execute();
}

export async function updateCallback(
  tx: Database,
  { runId, number, tries, dueAt, deliveredAt, failure }: CallbackRow,
): Promise<void> {
  await tx
    .updateTable("callbacks")
    .set({ tries, dueAt, deliveredAt, failure })
    .where("runId", "=", runId)
    .where("number", "=", number)
    .execute();
}

/** Those that are not yet delivered or given up, the most urgent first. */
export function pendingCallbacks(db: Database, limit: number): Promise<CallbackRow[]> {
  return db.selectFrom("callbacks").selectAll().where("dueAt", "is not", null).orderBy("dueAt").limit(limit).execute();
}

export function callbacksOf(db: Database, runId: string): Promise<CallbackRow[]> {
  return db.selectFrom("callbacks").selectAll().where("runId", "=", runId).orderBy("number").execute();
}
