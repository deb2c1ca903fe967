// The whole file is checked before the target is touched. Then one transaction makes the tables of the backup's version,
// fills them, migrates them and lets the caller finish: a kill leaves a database without tables, fit for another try.
import { mkdirSync } from "node:fs";
import { systemCause } from "../../calls/index.js";
import { Refusal } from "../../definitions/index.js";
import type { StoreOptions } from "../driver.js";
import { MIGRATIONS, migrate } from "../migrations/index.js";
import type { Work } from "../store.js";
import { fillTables } from "./fill.js";
import { entriesOf, readBackupHeader, tooNew } from "./format.js";
import { hasTable, tablesOf } from "./shape.js";
import { usingDriver } from "./using.js";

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
      await fillTables(tx, dialect, tables, entriesOf(file, tables));
      await migrate(tx, dialect, migrations);
      return finish(tx);
    }),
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
