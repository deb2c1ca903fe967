import { Refusal } from "../../definitions/index.js";
import type { Dialect, StoreOptions } from "../driver.js";
import type { Migration } from "../migrations/columns.js";
import { MIGRATIONS } from "../migrations/index.js";
import { type Move, readMove } from "../moved.js";
import { readFact } from "../queries/facts.js";
import type { Database } from "../tables.js";
import { COPIERS } from "./dialects.js";
import { type BackupHeader, FORMAT, type Heading, rowLine } from "./format.js";
import { LineWriter } from "./lines.js";
import { writeNewFile } from "./new-file.js";
import { hasTable, tablesOf } from "./shape.js";
import { usingDriver } from "./using.js";

export interface Saved {
  readonly rows: number;
  readonly bytes: number;
  /** Set if the installation has left this database. */
  readonly move?: Move;
}

/** Writes the database as it is at one instant, at the version that it has. A host may be using it. Throws a Refusal. */
export function saveBackup(where: StoreOptions, file: string, migrations = MIGRATIONS): Promise<Saved> {
  return usingDriver({ ...where, guest: true }, "cannot read the database", (driver) =>
    writeNewFile(file, async (handle) => {
      const lines = new LineWriter(handle);
      const rows = await driver.snapshot((db) => writeAll(db, driver.dialect, migrations, lines));
      await lines.write(JSON.stringify({ end: rows }));
      await lines.flush();
      return { rows, bytes: lines.bytes, move: await readMove(driver.reader) };
    }),
  );
}

async function writeAll(
  db: Database,
  dialect: Dialect,
  migrations: readonly Migration[],
  lines: LineWriter,
): Promise<number> {
  const takenAt = new Date().toISOString();
  const version = (await hasTable(db, dialect, "facts")) && Number(await readFact(db, "version"));
  if (!version) throw new Refusal("no host has used this database, so there is nothing to back up");
  if (version > migrations.length) {
    throw new Refusal("the database is of a later Jobwright", { fix: "Take the backup with that version." });
  }
  const header: BackupHeader = { version, takenAt, key: await readFact(db, "key") };
  await lines.write(JSON.stringify({ ...FORMAT, ...header }));
  let rows = 0;
  for (const table of await tablesOf(migrations.slice(0, version))) {
    const columns = table.columns.map(({ name }) => name);
    const counter = table.serial && (await COPIERS[dialect].counter(db, table.name, table.serial));
    await lines.write(JSON.stringify({ table: table.name, columns, counter } satisfies Heading));
    for await (const row of COPIERS[dialect].rows(db, table)) {
      await lines.write(rowLine(columns.map((name) => row[name] ?? null)));
      rows++;
    }
  }
  return rows;
}
