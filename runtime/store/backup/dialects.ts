// What copying whole tables needs of each database.
import { type AliasedRawBuilder, type RawBuilder, sql } from "kysely";
import type { Dialect } from "../driver.js";
import type { Database } from "../tables.js";
import type { Cell } from "./format.js";
import type { Table } from "./shape.js";

type Row = Record<string, Cell>;

export interface Copier {
  /** In flat memory, within a snapshot. */
  rows(db: Database, table: Table): AsyncIterable<Row>;
  counter(db: Database, table: string, column: string): Promise<string | undefined>;
  setCounter(tx: Database, table: string, column: string, last: string): Promise<void>;
  /** Lets `load` insert rows in any order. Foreign keys hold again by the commit. */
  inAnyOrder(tx: Database, tables: readonly Table[], load: () => Promise<void>): Promise<void>;
  placeholder(index: number): string;
}

const sqlite: Copier = {
  rows: (db, table) => db.selectFrom(sql.id(table.name).as("source")).select(cellsOf(table)).stream(),
  counter: (db, table) => last(db, sql`select cast(seq as text) as last from sqlite_sequence where name = ${table}`),
  async setCounter(tx, table, _column, last) {
    await sql`delete from sqlite_sequence where name = ${table}`.execute(tx);
    await sql`insert into sqlite_sequence values (${table}, cast(${last} as integer))`.execute(tx);
  },
  async inAnyOrder(tx, _tables, load) {
    await sql`pragma defer_foreign_keys = on`.execute(tx);
    await load();
  },
  placeholder: () => "?",
};

const LARGE_ROW = 32 * 1024;

const postgres: Copier = {
  async *rows(db, table) {
    const sizes = table.columns
      .filter(({ type }) => type === "text" || type === "blob")
      .map(({ name }) => sql`+ coalesce(octet_length(${sql.id(name)}), 0)`);
    // A cursor counts rows and not bytes, so the large ones are fetched apart, one by one.
    for (const large of [false, true]) {
      await sql`declare backup no scroll cursor for select ${sql.join(cellsOf(table))} from ${sql.id(table.name)}
        where (0 ${sql.join(sizes, sql` `)} > ${sql.lit(LARGE_ROW)}) = ${sql.lit(large)}`.execute(db);
      for (;;) {
        const { rows } = await sql<Row>`fetch ${sql.lit(large ? 1 : 250)} from backup`.execute(db);
        if (rows.length === 0) break;
        yield* rows;
      }
      await sql`close backup`.execute(db);
    }
  },
  counter: (db, table, column) =>
    last(db, sql`select pg_sequence_last_value(${sequence(table, column)})::text as last`),
  async setCounter(tx, table, column, last) {
    if (last !== "0") await sql`select setval(${sequence(table, column)}, ${last})`.execute(tx);
  },
  async inAnyOrder(tx, tables, load) {
    const { rows: keys } = await sql<{ table: string; name: string; definition: string }>`
      select relname as "table", conname as name, pg_get_constraintdef(c.oid) as definition
      from pg_constraint c join pg_class t on t.oid = conrelid
      where contype = 'f' and pg_table_is_visible(t.oid) and relname = any(${tables.map(({ name }) => name)})`.execute(
      tx,
    );
    for (const { table, name } of keys)
      await sql`alter table ${sql.id(table)} drop constraint ${sql.id(name)}`.execute(tx);
    await load();
    for (const { table, name, definition } of keys) {
      await sql`alter table ${sql.id(table)} add constraint ${sql.id(name)} ${sql.raw(definition)}`.execute(tx);
    }
  },
  placeholder: (index) => `$${index + 1}`,
};

export const COPIERS: Record<Dialect, Copier> = { sqlite, postgres };

/** Whole numbers come as text, which both databases take back without rounding. */
function cellsOf({ columns }: Table): AliasedRawBuilder<Cell, string>[] {
  return columns.map(({ name, type }) =>
    (type.includes("int") ? sql<Cell>`cast(${sql.id(name)} as text)` : sql.id<Cell>(name)).as(name),
  );
}

function sequence(table: string, column: string): RawBuilder<unknown> {
  return sql`pg_get_serial_sequence(quote_ident(${table}), ${column})::regclass`;
}

async function last(db: Database, query: RawBuilder<{ last: string | null }>): Promise<string | undefined> {
  return (await query.execute(db)).rows[0]?.last ?? undefined;
}
