// The whole file is checked before the target is touched. Then one transaction makes the tables of the backup's version,
// fills them, migrates them and lets the caller finish: a kill leaves a database without tables, fit for another try.
import { mkdirSync } from "node:fs";
import { CompiledQuery, sql } from "kysely";
import { systemCause } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import type { StoreOptions } from "../driver.js";
import { MIGRATIONS, migrate } from "../migrations/index.js";
import type { Work } from "../store.js";
import type { Database } from "../tables.js";
import { COPIERS, type Copier } from "./dialects.js";
import { type Cell, entriesOf, readBackupHeader, tooNew } from "./format.js";
import { type Table, hasTable, tablesOf } from "./shape.js";
import { usingDriver } from "./using.js";

const ROWS_A_STATEMENT = 100;
const BYTES_A_STATEMENT = 1024 * 1024;

/** Makes the data folder if need be. `finish` sees today's tables, within the transaction. Throws a Refusal. */
export async function loadBackup<T>(
  file: string,
  where: StoreOptions,
  finish: Work<T>,
  migrations = MIGRATIONS,
): Promise<T> {
  const { version } = await readBackupHeader(file);
  if (version > migrations.length) throw tooNew(file);
  const its = migrations.slice(0, version);
  const tables = await tablesOf(its);
  for (const check = entriesOf(file, tables); !(await check.next()).done;);
  makeFolder(where.folder);
  return usingDriver(where, "cannot restore into the database", (driver) =>
    driver.transaction(async (tx) => {
      const { dialect } = driver;
      for (const { name } of tables) if (await hasTable(tx, dialect, name)) throw inUse(where);
      await migrate(tx, dialect, its);
      await COPIERS[dialect].inAnyOrder(tx, tables, () => fill(tx, COPIERS[dialect], file, tables));
      await migrate(tx, dialect, migrations);
      return finish(tx);
    }),
  );
}

async function fill(tx: Database, copier: Copier, file: string, tables: readonly Table[]): Promise<void> {
  // The rows that migrations put in are in the backup too.
  for (const { name } of tables) await sql`delete from ${sql.id(name)}`.execute(tx);
  let table: Table | undefined;
  let [rows, size] = [[] as Cell[][], 0];
  async function flush(): Promise<void> {
    if (table && rows.length > 0) await insert(tx, copier, table, rows);
    [rows, size] = [[], 0];
  }
  for await (const entries of entriesOf(file, tables)) {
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

/** Every name in it comes from the migrations, and none from the file. */
async function insert(tx: Database, copier: Copier, { name, columns }: Table, rows: readonly Cell[][]): Promise<void> {
  let index = 0;
  const values = rows.map((row) => `(${row.map(() => copier.placeholder(index++)).join()})`);
  const names = columns.map((column) => `"${column.name}"`);
  await tx.executeQuery(
    CompiledQuery.raw(`insert into "${name}" (${names.join()}) values ${values.join()}`, rows.flat()),
  );
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    throw new Refusal(`cannot make the data folder ${folder}: ${systemCause(error)}`);
  }
}

function inUse({ folder, database }: StoreOptions): Refusal {
  const [target, fresh] = database
    ? ["the database", "an empty database"]
    : [`the data folder ${folder}`, "a new folder"];
  return new Refusal(`${target} has data already`, { fix: `A restore replaces nothing. Name ${fresh}.` });
}
