import type { Database } from "../tables.js";

/** What is true of the whole installation. */
export type Fact = "version" | "key" | "paused" | "setup" | "probe" | "history";

export async function readFact(db: Database, name: Fact): Promise<string | undefined> {
  return (await db.selectFrom("facts").select("value").where("name", "=", name).executeTakeFirst())?.value;
}

export async function writeFact(tx: Database, name: Fact, value: string | undefined): Promise<void> {
  if (value === undefined) await tx.deleteFrom("facts").where("name", "=", name).execute();
  else {
    await tx
      .insertInto("facts")
      .values({ name, value })
      .onConflict((conflict) => conflict.column("name").doUpdateSet({ value }))
      .execute();
  }
}
