import type { Carrier } from "./cluster/carrier.js";
import type { WorkerRow } from "./queries/workers.js";
import type { Database } from "./tables.js";

export type Dialect = "sqlite" | "postgres";

/** All that differs between the two databases, apart from column types. */
export interface Driver {
  readonly dialect: Dialect;
  readonly cluster?: Cluster;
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

/** What a database offers that several processes share. */
export interface Cluster {
  /** Tells this process from every other. */
  readonly session: string;
  readonly carrier: Pick<Carrier, "install" | "receive" | "unlock" | "stop">;
  hearer: Hearer | undefined;
  /** Once it is set, a transaction is refused unless this process is up. */
  isSeated: boolean;
  transaction<T>(work: (tx: Database) => Promise<T>, isFenced?: boolean): Promise<T>;
  /** Throws a Refusal while a process of that format version is connected. */
  requireAloneAt(tx: Database, version: number): Promise<void>;
  hearCommits(): Promise<void>;
  catchUp(): Promise<void>;
  /** False if this process is not up. It needs no turn at writing. */
  beat(load: string): Promise<boolean>;
  /** Of the others that are up, and have been silent for at least so many milliseconds. */
  pulses(silentFor: number): Promise<Pulse[]>;
  /** By the database's clock. */
  now(): Promise<number>;
  /** Ends the connections of another process. */
  cutOff(session: string, which: "writing" | "all"): Promise<void>;
}

export interface Hearer {
  readonly news: (topics: readonly string[]) => Promise<void>;
  /** Another process has committed, and changed these runs. Undefined after a gap, in which any may have changed. */
  readonly commit: (runs: readonly string[] | undefined) => void;
}

export interface Pulse extends Pick<WorkerRow, "name" | "session" | "place" | "seenAt"> {
  readonly silence: number;
  readonly isConnected: boolean;
}

export interface StoreOptions {
  /** The data folder. It holds the SQLite file. */
  readonly folder: string;
  /** A PostgreSQL URL. */
  readonly database?: string;
  readonly role?: "host" | "worker";
  /** Only reads, so it can be opened beside a running host. */
  readonly guest?: boolean;
}
