import type { MachineFacts } from "../../protocol/index.js";
import type { Database } from "../tables.js";

export interface WorkerTables {
  workers: WorkerRow;
  /** How often each topic has been announced. Only processes that share a database count. */
  editions: { topic: string; number: number };
}

/** A process that runs jobs, or did. A host is one too. */
export interface WorkerRow {
  name: string;
  role: "host" | "worker";
  /** It has `stopped` if it said so, and is `lost` if it fell silent. */
  state: "up" | "stopped" | "lost";
  /** Tells the process from an earlier one of its name. */
  session: string;
  /** Tells its data folder from all others. */
  place: string;
  /** Counts the joinings. Of the hosts that are up, the one with the lowest is on duty. */
  seniority: number;
  /** 1 if it takes only the jobs of its queues. */
  queuedOnly: number;
  /** For how long its commands are waited for after it has left. */
  patience: number;
  version: string;
  /** Where a host is reached. */
  url: string | null;
  /** With what it locks graphile-worker's tasks. */
  carrier: string | null;
  joinedAt: number;
  leftAt: number | null;
  /** Of its machine, as JSON. */
  facts: string;
  /** Its last heartbeat, by the database's clock, and what that said as JSON. */
  seenAt: number;
  load: string;
}

export function machineOf({ facts }: Pick<WorkerRow, "facts">): MachineFacts {
  return JSON.parse(facts) as MachineFacts;
}

export function allWorkers(db: Database): Promise<WorkerRow[]> {
  return db.selectFrom("workers").selectAll().orderBy("name").execute();
}

/** The most senior first. */
export function workersUp(db: Database): Promise<WorkerRow[]> {
  return db.selectFrom("workers").selectAll().where("state", "=", "up").orderBy("seniority").execute();
}

export function readWorker(db: Database, name: string): Promise<WorkerRow | undefined> {
  return db.selectFrom("workers").selectAll().where("name", "=", name).executeTakeFirst();
}

export async function writeWorker(tx: Database, row: WorkerRow): Promise<void> {
  await tx
    .insertInto("workers")
    .values(row)
    .onConflict((conflict) => conflict.column("name").doUpdateSet(row))
    .execute();
}

/** False unless it is up, and still as `was` has it. */
export async function updateWorker(
  tx: Database,
  was: Pick<WorkerRow, "name" | "session"> & { seenAt?: number },
  change: Partial<WorkerRow>,
): Promise<boolean> {
  const { name, session, seenAt } = was;
  const { numUpdatedRows } = await tx
    .updateTable("workers")
    .set(change)
    .where((eb) => eb.and({ name, session, seenAt, state: "up" }))
    .executeTakeFirst();
  return numUpdatedRows === 1n;
}
