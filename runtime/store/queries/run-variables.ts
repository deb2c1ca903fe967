import type { Database } from "../tables.js";

/** The scope of those that hold for all runs. */
export const SERVER_SCOPE = "";
const NAMES_A_STATEMENT = 2000;

/** A variable that was set at run time. */
export interface RunVariableRow {
  /** The id of an outermost folder run, or SERVER_SCOPE. */
  readonly scope: string;
  readonly name: string;
  readonly value: string;
  readonly setAt: number;
  /** A user, or the id of a run. */
  readonly setBy: string;
}

export interface RunVariableTables {
  runVariables: RunVariableRow;
}

export async function writeRunVariable(tx: Database, row: RunVariableRow): Promise<void> {
  const { value, setAt, setBy } = row;
  await tx
    .insertInto("runVariables")
    .values(row)
    .onConflict((conflict) => conflict.columns(["scope", "name"]).doUpdateSet({ value, setAt, setBy }))
    .execute();
}

/** In one statement, and so of one instant, unless the names are very many. */
export async function readRunVariables(
  db: Database,
  scopes: readonly string[],
  names: readonly string[],
): Promise<RunVariableRow[]> {
  const rows: RunVariableRow[] = [];
  const query = db.selectFrom("runVariables").selectAll().where("scope", "in", scopes);
  for (let start = 0; start < names.length; start += NAMES_A_STATEMENT)
    rows.push(...(await query.where("name", "in", names.slice(start, start + NAMES_A_STATEMENT)).execute()));
  return rows;
}

/** In the order of their names. */
export function listRunVariables(db: Database, scope: string, limit: number, after = ""): Promise<RunVariableRow[]> {
  const query = db.selectFrom("runVariables").selectAll().where("scope", "=", scope).where("name", ">", after);
  return query.orderBy("name").limit(limit).execute();
}

/** Tells whether there was one. */
export async function deleteRunVariable(tx: Database, scope: string, name: string): Promise<boolean> {
  const query = tx.deleteFrom("runVariables").where("scope", "=", scope).where("name", "=", name);
  return (await query.executeTakeFirst()).numDeletedRows > 0n;
}
