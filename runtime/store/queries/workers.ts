import type { MachineFacts } from "../../protocol/index.js";
import type { Database, RunRow } from "../tables.js";
import { type Scope, runInScope } from "./scope.js";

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
  /** Nobody waits for its return any more, and no list shows it. The row stays for the runs that name it. */
  removedAt: number | null;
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

export function workersNamed(db: Database, names: readonly string[]): Promise<WorkerRow[]> {
  if (names.length === 0) return Promise.resolve([]);
  return db.selectFrom("workers").selectAll().where("name", "in", names).execute();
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

export async function markWorkerRemoved(tx: Database, name: string, removedAt: number): Promise<void> {
  await tx.updateTable("workers").set({ removedAt }).where("name", "=", name).execute();
}

const UNFINISHED = ["waiting", "running"] as const;
type RunCounts = Record<(typeof UNFINISHED)[number], number>;

export async function countRunsByWorker(db: Database, scope?: Scope): Promise<Map<string, RunCounts>> {
  const rows = await db
    .selectFrom("runs")
    .select((eb) => ["worker", "status", eb.fn.countAll<number>().as("count")])
    .where("status", "in", UNFINISHED)
    .where("worker", "is not", null)
    .where(runInScope(scope))
    .groupBy(["worker", "status"])
    .$narrowType<{ worker: string }>()
    .execute();
  const counts = new Map<string, RunCounts>();
  for (const { worker, status, count } of rows)
    counts.set(worker, { waiting: 0, running: 0, ...counts.get(worker), [status]: count });
  return counts;
}

export function unfinishedRunsOn(db: Database, worker: string): Promise<RunRow[]> {
  return db.selectFrom("runs").selectAll().where("status", "in", UNFINISHED).where("worker", "=", worker).execute();
}

export async function workersGoneBefore(db: Database, time: number): Promise<string[]> {
  const query = db.selectFrom("workers").select("name").where("state", "!=", "up").where("leftAt", "<", time);
  return (await query.execute()).map(({ name }) => name);
}

/** Not while a run belongs to it: one whose worker is unknown counts as having its command on this machine. */
export async function forgetWorker(tx: Database, name: string, leftBefore: number): Promise<void> {
  const itsRuns = tx.selectFrom("runs").select("id").where("status", "in", UNFINISHED).where("worker", "=", name);
  const { numDeletedRows } = await tx
    .deleteFrom("workers")
    .where("name", "=", name)
    .where("leftAt", "<", leftBefore)
    .where((eb) => eb.not(eb.exists(itsRuns)))
    .executeTakeFirst();
  if (numDeletedRows === 0n) return;
  await tx.deleteFrom("readings").where("worker", "=", name).execute();
  await tx.deleteFrom("events").where("subject", "=", `worker/${name}`).where("actor", "is", null).execute();
}
