import type { Stock } from "../../scheduler/index.js";
import { prepared } from "../prepared.js";
import type { Database } from "../tables.js";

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
  db.selectFrom("holds").select(["runId", "amount"]).where("resource", "=", name),
);

export async function holdsOn(db: Database, name: string): Promise<{ runId: string; amount: number | null }[]> {
  return (await held(db, { name })).rows;
}

export async function stockOf(db: Database, name: string): Promise<Stock | undefined> {
  const [resource] = (await counted(db, { name })).rows;
  if (!resource) return undefined;
  const amounts = (await holdsOn(db, name)).map(({ amount }) => amount);
  const used = amounts.reduce<number>((sum, amount) => sum + (amount ?? 0), 0);
  return { count: resource.count, used, holders: amounts.length, exclusive: amounts.includes(null) };
}

const insert = prepared((db, { runId, resource, amount }: ResourceTables["holds"]) =>
  db.insertInto("holds").values({ runId, resource, amount }),
);

export async function addHold(tx: Database, hold: ResourceTables["holds"]): Promise<void> {
  await insert(tx, hold);
}

const release = prepared((db, { runId }: { runId: string }) =>
  db.deleteFrom("holds").where("runId", "=", runId).returning("resource"),
);

/** Gives the resources that it held. */
export async function removeHolds(tx: Database, runId: string): Promise<string[]> {
  return (await release(tx, { runId })).rows.map(({ resource }) => resource);
}
