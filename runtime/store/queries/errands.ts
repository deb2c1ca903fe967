import type { Database, Sealed } from "../tables.js";

export interface ErrandTables {
  errands: ErrandRow;
}

/** What one process asks of another. The row lasts only while the answer is waited for. */
export interface ErrandRow {
  id: string;
  /** Of the process that is asked. */
  session: string;
  askedAt: number;
  question: Sealed;
  answer: Sealed | null;
}

export async function insertErrand(tx: Database, row: ErrandRow): Promise<void> {
  await tx.insertInto("errands").values(row).execute();
}

export function openErrandsOf(db: Database, session: string): Promise<ErrandRow[]> {
  return db.selectFrom("errands").selectAll().where("session", "=", session).where("answer", "is", null).execute();
}

export async function answerErrand(tx: Database, id: string, answer: Sealed): Promise<void> {
  await tx.updateTable("errands").set({ answer }).where("id", "=", id).where("answer", "is", null).execute();
}

export function errandAnswers(db: Database, ids: readonly string[]): Promise<{ id: string; answer: Sealed }[]> {
  const asked = db.selectFrom("errands").select(["id", "answer"]).where("id", "in", ids);
  return asked.where("answer", "is not", null).$narrowType<{ answer: Sealed }>().execute();
}

/** Also those from before `cutoff`, whose askers have died. */
export async function removeErrand(tx: Database, id: string, cutoff: number): Promise<void> {
  await tx
    .deleteFrom("errands")
    .where((eb) => eb.or([eb("id", "=", id), eb("askedAt", "<", cutoff)]))
    .execute();
}
