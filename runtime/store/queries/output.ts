import { sql } from "kysely";
import { blind } from "../prepared.js";
import type { Database, OutputRow, RunRow } from "../tables.js";

export const insertOutput = blind((db, { runId, start, bytes }: OutputRow) =>
  db.insertInto("output").values({ runId, start, bytes }),
);

export async function replaceOutput(tx: Database, { runId, start, bytes }: OutputRow): Promise<void> {
  await tx.updateTable("output").set({ bytes }).where("runId", "=", runId).where("start", "=", start).execute();
}

/** Removes every piece that reaches into the bytes from `from` to `to`, and gives what they spanned. */
export async function dropOutput(
  tx: Database,
  runId: string,
  from: number,
  to: number,
): Promise<{ start: number; end: number }[]> {
  const end = sql<number>`start + length(bytes)`;
  return tx
    .deleteFrom("output")
    .where("runId", "=", runId)
    .where("start", "<", to)
    .where(end, ">", from)
    .returning(["start", end.as("end")])
    .execute();
}

/** From the piece that holds byte `from`, or the one before it if that was dropped. */
export function outputFrom(db: Database, runId: string, from: number, limit: number): Promise<OutputRow[]> {
  const pieces = db.selectFrom("output").where("runId", "=", runId);
  const first = pieces.select("start").where("start", "<=", from).orderBy("start", "desc").limit(1);
  return pieces
    .selectAll()
    .where("start", ">=", (eb) => eb.fn.coalesce(first, eb.lit(0)))
    .orderBy("start")
    .limit(limit)
    .execute();
}

export async function setGap(tx: Database, { id, gapStart, gapEnd }: RunRow): Promise<void> {
  await tx.updateTable("runs").set({ gapStart, gapEnd }).where("id", "=", id).execute();
}
