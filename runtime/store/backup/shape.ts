import { Kysely, SqliteDialect, sql } from "kysely";
import type { Dialect } from "../driver.js";
import type { Migration } from "../migrations/columns.js";
import { migrate } from "../migrations/index.js";
import type { Database } from "../tables.js";

export interface Table {
  readonly name: string;
  readonly columns: readonly Column[];
  /** The column that counts up. */
  readonly serial: string | undefined;
}

export interface Column {
  readonly name: string;
  /** In small letters, as SQLite names it. */
  readonly type: string;
}

/**
 * The tables that `migrations` make, seen in a scratch database. A PostgreSQL database may hold others' tables too,
 * which no restore could make again.
 */
export async function tablesOf(migrations: readonly Migration[]): Promise<Table[]> {
  const { default: Sqlite } = await import("better-sqlite3");
  const db: Database = new Kysely({ dialect: new SqliteDialect({ database: new Sqlite(":memory:") }) });
  try {
    await migrate(db, "sqlite", migrations);
    const { rows } = await sql<Column & { table: string; serial: number }>`
      select t.name as "table", c.name, lower(c.type) as type, c.pk and t.sql like '% autoincrement%' as serial
      from sqlite_schema t, pragma_table_info(t.name) c
      where t.type = 'table' and t.name not like 'sqlite%' order by t.name, c.cid`.execute(db);
    return Array.from(new Set(rows.map(({ table }) => table)), (name) => {
      const columns = rows.filter(({ table }) => table === name);
      return { name, columns, serial: columns.find(({ serial }) => serial)?.name };
    });
  } finally {
    await db.destroy();
  }
}

export async function hasTable(db: Database, dialect: Dialect, name: string): Promise<boolean> {
  const query =
    dialect === "sqlite"
      ? sql`select 1 from sqlite_schema where name = ${name}`
      : sql`select 1 from pg_tables where schemaname = current_schema() and tablename = ${name}`;
  return (await query.execute(db)).rows.length > 0;
}
