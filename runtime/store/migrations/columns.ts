// The few column types in which SQLite and PostgreSQL differ.
import { type ColumnDefinitionBuilder, type Expression, type Kysely, sql } from "kysely";
import type { Dialect } from "../driver.js";

/** A released migration never changes. It names no type of today's tables, since those move on. */
export type Migration = (db: Kysely<unknown>, types: ColumnTypes) => Promise<void>;

export interface ColumnTypes {
  /** Compared and sorted by its bytes, whatever the database's locale. */
  readonly name: Expression<unknown>;
  readonly bytes: Expression<unknown>;
  /** A primary key that counts up, and never gives a number twice. */
  readonly serial: Expression<unknown>;
}

export const COLUMN_TYPES: Record<Dialect, ColumnTypes> = {
  sqlite: { name: sql`text`, bytes: sql`blob`, serial: sql`integer primary key autoincrement` },
  postgres: { name: sql`text collate "C"`, bytes: sql`bytea`, serial: sql`bigserial primary key` },
};

export const required = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull();
export const primary = (column: ColumnDefinitionBuilder): ColumnDefinitionBuilder => column.notNull().primaryKey();
