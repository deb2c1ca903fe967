import type { Database } from "./tables.js";

export type Dialect = "sqlite" | "postgres";

/** All that differs between the two databases, apart from column types. */
export interface Driver {
  readonly dialect: Dialect;
  /** Sees only what is committed. */
  readonly reader: Database;
  /** Resolves once the work is on disk. */
  transaction<T>(work: (tx: Database) => Promise<T>): Promise<T>;
  /** Reads the database as it was at one instant, while others write. */
  snapshot<T>(work: (db: Database) => Promise<T>): Promise<T>;
  /** Set if the database, and not the query, is at fault. */
  outageOf(error: unknown): "full" | "down" | undefined;
  close(): Promise<void>;
}

export interface StoreOptions {
  /** The data folder. It holds the SQLite file. */
  readonly folder: string;
  /** A PostgreSQL URL. */
  readonly database?: string;
  /** Only reads, so it can be opened beside a running host. */
  readonly guest?: boolean;
}
