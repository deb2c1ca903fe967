import { Kysely, PostgresDialect } from "kysely";
import pg from "pg";
import { Refusal } from "../definitions/index.js";
import type { Driver, StoreOptions } from "./driver.js";
import type { Database } from "./tables.js";

const HOST_LOCK = 0x6a6f6277;
const RELOCK_EVERY = 1000;

export async function openPostgres({ database, guest }: StoreOptions): Promise<Driver> {
  const types = new pg.TypeOverrides();
  // Times and counts are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const config = { connectionString: database, types, connectionTimeoutMillis: 10_000, keepAlive: true };
  const unlock = await (guest ? tryConnecting(config) : lock(config)).catch((error: unknown) => {
    throw error instanceof Refusal ? error : new Refusal(`cannot connect to the database: ${describe(error)}`);
  });
  const pool = new pg.Pool({ ...config, application_name: "jobwright" });
  // A connection that breaks fails its query, if it has one, and is replaced.
  pool.on("error", () => undefined).on("connect", (client) => client.on("error", () => undefined));
  const db: Database = new Kysely({ dialect: new PostgresDialect({ pool }) });
  return {
    dialect: "postgres",
    reader: db,
    transaction: (work) => db.transaction().execute(work),
    snapshot: (work) => db.transaction().setIsolationLevel("repeatable read").execute(work),
    outageOf,
    async close() {
      await pool.end();
      await unlock?.();
    },
  };
}

async function connect(config: pg.ClientConfig): Promise<pg.Client> {
  const client = new pg.Client(config).on("error", () => undefined);
  await client.connect();
  return client;
}

async function tryConnecting(config: pg.ClientConfig): Promise<undefined> {
  await (await connect(config)).end();
}

/** A host takes all unfinished runs for its own, so it must be alone. The lock is taken again after an outage. */
async function lock(config: pg.ClientConfig): Promise<() => Promise<void>> {
  let client: pg.Client | undefined;
  let timer: NodeJS.Timeout | undefined;
  let wanted = true;
  const later = (): void => {
    if (wanted) timer = setTimeout(() => void take().catch(later), RELOCK_EVERY).unref();
  };
  async function take(): Promise<void> {
    client = await connect(config);
    try {
      // The server needs a moment to notice that a killed host has gone.
      await client.query(`set lock_timeout = 2000; select pg_advisory_lock(${HOST_LOCK})`);
      client.once("end", later);
    } catch (error) {
      await client.end();
      if (!(error instanceof pg.DatabaseError) || error.code !== "55P03") throw error;
      throw new Refusal("another host is using this database", { fix: "Stop it, or name another database." });
    }
  }
  await take();
  return async () => {
    wanted = false;
    clearTimeout(timer);
    await client?.end();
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
    // Connections, deadlocks, resources, shutdowns, the system, and a standby that only reads.
    return /^(08|40|53|57|58|25006)/.test(error.code ?? "") ? "down" : undefined;
  }
  if (error instanceof AggregateError) return "down";
  const broken = error instanceof Error && ("syscall" in error || /^(Connection|Client|timeout) /.test(error.message));
  return broken ? "down" : undefined;
}
