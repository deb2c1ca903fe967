import type { Stock } from "../../scheduler/index.js";
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";
import type { NamedRun } from "./waits.js";

export interface ResourceTables {
  /** Follows the documents, so that a count can be read in the commit that takes from it. */
  resources: { name: string; count: number | null };
  /** An exclusive hold has no amount. */
  holds: { runId: string; resource: string; amount: number | null };
}

export async function setResource(tx: Database, name: string, count: number | null | undefined): Promise<void> {
  await tx.deleteFrom("resources").where("name", "=", name).execute();
  if (count !== undefined) await tx.insertInto("resources").values({ name, count }).execute();
}

const counted = prepared((db, { name }: { name: string }) =>
  db.selectFrom("resources").select("count").where("name", "=", name),
);
const held = prepared((db, { name }: { name: string }) =>
  db.selectFrom("holds").select("amount").where("resource", "=", name),
);

export function holdersOf(
  db: Database,
  name: string,
  limit: number,
): Promise<(NamedRun & { amount: number | null })[]> {
  return db
    .selectFrom("holds")
    .innerJoin("runs", "runs.id", "holds.runId")
    .select(["runId as run", "job", "folder", "amount"])
    .where("resource", "=", name)
    .orderBy("runId")
    .limit(limit)
    .execute();
}

export async function stockOf(db: Database, name: string): Promise<Stock | undefined> {
  const [resource] = (await counted(db, { name })).rows;
  if (!resource) return undefined;
  const amounts = (await held(db, { name })).rows.map(({ amount }) => amount);
  const used = amounts.reduce<number>((sum, amount) => sum + (amount ?? 0), 0);
  return { count: resource.count, used, holders: amounts.length, exclusive: amounts.includes(null) };
}

const insert = prepared((db, { runId, resource, amount }: ResourceTables["holds"]) =>
  db.insertInto("holds").values({ runId, resource, amount }),
);

export async function addHold(tx: Database, hold: ResourceTables["holds"]): Promise<void> {
  await insert(tx, hold);
}

export async function resourcesHeldBy(db: Database, runIds: readonly string[]): Promise<string[]> {
  const holds = await db.selectFrom("holds").select("resource").where("runId", "in", runIds).execute();
  return holds.map(({ resource }) => resource);
}

const release = prepared((db, { runId }: { runId: string }) =>
  db.deleteFrom("holds").where("runId", "=", runId).returning("resource"),
);

/** Gives the resources that it held. */
export async function removeHolds(tx: Database, runId: string): Promise<string[]> {
  return (await release(tx, { runId })).rows.map(({ resource }) => resource);
}
