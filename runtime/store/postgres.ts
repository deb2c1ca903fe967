import { randomUUID } from "node:crypto";
import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { Refusal } from "../definitions/index.js";
import { PostgresCluster } from "./cluster/cluster.js";
import { configFor, openPool } from "./cluster/connection.js";
import type { Driver, StoreOptions } from "./driver.js";
import { MIGRATIONS } from "./migrations/index.js";
import type { Database } from "./tables.js";

/** A host's searches can be slow, and must leave readers for what a commit waits for. */
const MOST_READERS = { host: 10, worker: 4 };

export async function openPostgres({ database = "", guest, role = "host" }: StoreOptions): Promise<Driver> {
  const session = randomUUID();
  const config = configFor(database, session);
  const pool = openPool(config, MOST_READERS[role]);
  const cluster = new PostgresCluster(config, session, MIGRATIONS.length, pool);
  const close = (): Promise<void> => cluster.close().finally(() => pool.end());
  try {
    await (guest ? pool.query("select 1") : cluster.connect());
  } catch (error) {
    await close();
    throw error instanceof Refusal ? error : new Refusal(`cannot connect to the database: ${describe(error)}`);
  }
  const db: Database = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return {
    dialect: "postgres",
    cluster,
    reader: db,
    transaction: (work) => cluster.transaction(work),
    snapshot: (work) => db.transaction().setIsolationLevel("repeatable read").execute(work),
    outageOf,
    close,
  };
}

/** Never with the URL, which can hold a password. */
function describe(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === "ERR_INVALID_URL" ? "its URL is not valid" : message || String(code);
}

function outageOf(error: unknown): "full" | "down" | undefined {
  if (error instanceof pg.DatabaseError) {
    if (error.code === "53100") return "full";
    // Connections, logins, deadlocks, resources, shutdowns, the system, a standby that only reads, and a turn that was
    // held too long, or waited for beyond the role's lock_timeout.
    return /^(08|28|40|53|57|58|25006|25P03|55P03)/.test(error.code ?? "") ? "down" : undefined;
  }
  if (error instanceof AggregateError) return "down";
  const broken =
    error instanceof Error && ("syscall" in error || /^(Connection|Client|timeout|Query read) /.test(error.message));
  return broken ? "down" : undefined;
}
