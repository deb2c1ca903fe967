// The last minute's failed logins, which hosts that share a database count together.
import type { Database } from "../tables.js";

export interface WrongGuessTables {
  wrongGuesses: { source: string; at: number };
}

/** The earliest first. */
export async function wrongGuessesOf(db: Database, source: string): Promise<number[]> {
  const rows = await db.selectFrom("wrongGuesses").select("at").where("source", "=", source).orderBy("at").execute();
  return rows.map(({ at }) => at);
}

/** It forgets all from before `cutoff`. */
export async function addWrongGuess(tx: Database, source: string, at: number, cutoff: number): Promise<void> {
  await tx.deleteFrom("wrongGuesses").where("at", "<", cutoff).execute();
  await tx.insertInto("wrongGuesses").values({ source, at }).execute();
}
