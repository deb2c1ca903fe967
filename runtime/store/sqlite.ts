import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Sqlite from "better-sqlite3";
import { Kysely, SqliteDialect } from "kysely";
import { Refusal } from "../definitions/index.js";
import type { Driver, StoreOptions } from "./driver.js";
import { runPreparedBy } from "./prepared.js";
import type { Database } from "./tables.js";

export const SQLITE_FILE = "jobwright.db";
const MOST_STATEMENTS = 500;

export function openSqlite({ folder, guest = false }: StoreOptions): Driver {
  const file = join(folder, SQLITE_FILE);
  if (guest && !existsSync(file)) throw new Refusal(`there is no database in ${folder}`);
  const connections = guest ? [] : [lock(folder)];
  const connect = (readonly: boolean): Sqlite.Database => {
    const connection = new Sqlite(file, { readonly });
    connections.unshift(connection);
    return connection;
  };
  const close = (): void => connections.forEach((connection) => connection.close());
  try {
    // The log and its index get the mode of this file.
    if (!guest && !existsSync(file)) writeFileSync(file, "", { mode: 0o600 });
    const writing = connect(guest);
    if (!guest)
      writing.exec(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA wal_autocheckpoint = 4000; PRAGMA journal_size_limit = 67108864",
      );
    const writer = kyselyOn(writing);
    return {
      dialect: "sqlite",
      reader: kyselyOn(connect(true)),
      transaction: (work) => within(writing, "BEGIN IMMEDIATE", () => work(writer)),
      async snapshot(work) {
        const reading = new Sqlite(file, { readonly: true });
        return within(reading, "BEGIN", () => work(kyselyOn(reading))).finally(() => reading.close());
      },
      outageOf,
      close: () => Promise.resolve().then(close),
    };
  } catch (error) {
    close();
    throw error instanceof Sqlite.SqliteError ? new Refusal(`cannot open ${file}: ${error.message}`) : error;
  }
}

/** The system lets go of this lock when the process ends, however it ends. */
function lock(folder: string): Sqlite.Database {
  let connection: Sqlite.Database | undefined;
  try {
    connection = new Sqlite(join(folder, "lock"), { timeout: 500 });
    return connection.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
  } catch (error) {
    connection?.close();
    if (!(error instanceof Sqlite.SqliteError)) throw error;
    if (error.code !== "SQLITE_BUSY") throw new Refusal(`cannot use the data folder ${folder}: ${error.message}`);
    throw new Refusal(`another host is using the data folder ${folder}`, { fix: "Stop it, or name another folder." });
  }
}

async function within<T>(connection: Sqlite.Database, begin: string, work: () => Promise<T>): Promise<T> {
  connection.exec(begin);
  try {
    const result = await work();
    connection.exec("COMMIT");
    return result;
  } finally {
    // On a full disk SQLite may have rolled back by itself.
    if (connection.inTransaction) connection.exec("ROLLBACK");
  }
}

function kyselyOn(connection: Sqlite.Database): Database {
  const statements = new Map<string, Sqlite.Statement>();
  function prepare(sql: string): Sqlite.Statement {
    let statement = statements.get(sql);
    if (!statement && statements.size >= MOST_STATEMENTS) statements.clear();
    if (!statement) statements.set(sql, (statement = connection.prepare(sql)));
    return statement;
  }
  const dialect = new SqliteDialect({ database: { prepare, close: () => connection.close() } });
  return runPreparedBy(new Kysely({ dialect }), (sql, parameters) => {
    const statement = prepare(sql);
    if (statement.reader) return { rows: statement.all(parameters) };
    return { rows: [], numAffectedRows: BigInt(statement.run(parameters).changes) };
  });
}

function outageOf(error: unknown): "full" | "down" | undefined {
  if (!(error instanceof Sqlite.SqliteError)) return undefined;
  // A quota or a file size limit shows as a failed write.
  if (/^SQLITE_(FULL|IOERR_(WRITE|SHMSIZE))$/.test(error.code)) return "full";
  return /^SQLITE_(IOERR|BUSY|LOCKED|NOMEM|CANTOPEN|READONLY)/.test(error.code) ? "down" : undefined;
}
