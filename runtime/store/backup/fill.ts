import { CompiledQuery, sql } from "kysely";
import type { Dialect } from "../driver.js";
import type { Database } from "../tables.js";
import { COPIERS, type Copier } from "./dialects.js";
import type { Cell, Entry } from "./format.js";
import type { Table } from "./shape.js";

const ROWS_A_STATEMENT = 100;
const BYTES_A_STATEMENT = 1024 * 1024;

type Source = AsyncIterable<readonly Entry[]>;

/** Replaces all that is in `tables`, in flat memory. */
export function fillTables(tx: Database, dialect: Dialect, tables: readonly Table[], source: Source): Promise<void> {
  return COPIERS[dialect].inAnyOrder(tx, tables, () => fill(tx, COPIERS[dialect], tables, source));
}

async function fill(tx: Database, copier: Copier, tables: readonly Table[], source: Source): Promise<void> {
  // The rows that migrations put in are in the source too.
  for (const { name } of tables) await sql`delete from ${sql.id(name)}`.execute(tx);
  let table: Table | undefined;
  let [rows, size] = [[] as Cell[][], 0];
  async function flush(): Promise<void> {
    if (table && rows.length > 0) await insert(tx, copier, table, rows);
    [rows, size] = [[], 0];
  }
  for await (const entries of source) {
    for (const entry of entries) {
      if (Array.isArray(entry)) {
        for (const cell of entry) size += typeof cell === "number" ? 0 : (cell?.length ?? 0);
        if (rows.push(entry) >= ROWS_A_STATEMENT || size >= BYTES_A_STATEMENT) await flush();
      } else {
        await flush();
        table = entry.table;
        if (table.serial && entry.counter) await copier.setCounter(tx, table.name, table.serial, entry.counter);
      }
    }
  }
  await flush();
}

/** Every name in it comes from the migrations, and none from the source. */
async function insert(tx: Database, copier: Copier, { name, columns }: Table, rows: readonly Cell[][]): Promise<void> {
  let index = 0;
  const values = rows.map((row) => `(${row.map(() => copier.placeholder(index++)).join()})`);
  const names = columns.map((column) => `"${column.name}"`);
  await tx.executeQuery(
    CompiledQuery.raw(`insert into "${name}" (${names.join()}) values ${values.join()}`, rows.flat()),
  );
}
