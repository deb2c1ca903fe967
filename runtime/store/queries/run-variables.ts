import type { Database } from "../tables.js";

/** The scope of those that hold for all runs. */
export const SERVER_SCOPE = "";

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
