import type { Database } from "../tables.js";

/** What is true of the whole installation. */
export type Fact =
  | "version"
  | "key"
  | "paused"
  | "setup"
  | "probe"
  | "history"
  | "pruned"
  | "allocation"
  | "day"
  | "movedTo"
  | "movedFrom";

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

const REMINDER = "reminder:";

/** For each thing that has been warned of, the date from which it is warned of again. */
export async function readReminders(db: Database): Promise<Map<string, string>> {
  const rows = await db.selectFrom("facts").selectAll().where("name", "like", `${REMINDER}%`).execute();
  return new Map(rows.map(({ name, value }) => [name.slice(REMINDER.length), value]));
}

/** False if another host has moved it since it was read. */
export async function moveReminder(
  tx: Database,
  about: string,
  from: string | undefined,
  to: string,
): Promise<boolean> {
  const moved = await tx
    .insertInto("facts")
    .values({ name: REMINDER + about, value: to })
    .onConflict((conflict) =>
      conflict
        .column("name")
        .doUpdateSet({ value: to })
        .where("facts.value", "=", from ?? ""),
    )
    .returning("name")
    .execute();
  return moved.length > 0;
}

export async function removeReminder(tx: Database, about: string): Promise<void> {
  await tx
    .deleteFrom("facts")
    .where("name", "=", REMINDER + about)
    .execute();
}
