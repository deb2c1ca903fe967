// What workers have measured: the facts of their machines, and the dynamic characteristics of their queues.
import type { Reading } from "../../scheduler/index.js";
import type { Database } from "../tables.js";

export interface ReadingTables {
  readings: ReadingRow;
}

export interface ReadingRow extends Reading {
  readonly worker: string;
  /** For which it was measured, with that one's variables. Empty for a fact of the machine. */
  readonly member: string;
}

export function readingsOf(db: Database, workers: readonly string[]): Promise<ReadingRow[]> {
  if (workers.length === 0) return Promise.resolve([]);
  return db.selectFrom("readings").selectAll().where("worker", "in", workers).orderBy("name").execute();
}

/** Tells whether the value has changed. Waiting runs learn of that only through a review of the queues. */
export async function writeReading(tx: Database, row: ReadingRow): Promise<boolean> {
  const { worker, member, queue, name } = row;
  const old = await tx
    .deleteFrom("readings")
    .where((eb) => eb.and({ worker, member, queue, name }))
    .returning("value")
    .executeTakeFirst();
  await tx.insertInto("readings").values(row).execute();
  return (old?.value ?? null) !== row.value;
}

/** All of a worker, or those that match further. */
export async function removeReadings(
  tx: Database,
  which: Pick<ReadingRow, "worker"> & Partial<Pick<ReadingRow, "member" | "queue" | "name">>,
): Promise<void> {
  await tx
    .deleteFrom("readings")
    .where((eb) => eb.and(which))
    .execute();
}
