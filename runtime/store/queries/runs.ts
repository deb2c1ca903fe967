import { sql } from "kysely";
import type { RunStatus } from "../../protocol/index.js";
import { prepared } from "../prepared.js";
import { ledgerOf } from "../remarks.js";
import type { Database, RunOrigin, RunRow, RunSetting, RunStanding } from "../tables.js";
import { NEXT_VERSION } from "./claims.js";
import { type Scope, runInScope } from "./scope.js";

/** A row without what is sealed. */
export type RunSummary = Omit<RunRow, "input" | "progress">;

const ORIGIN = [
  "id",
  "job",
  "folder",
  "within",
  "part",
  "cause",
  "createdAt",
  "createdBy",
  "idempotencyKey",
  "requestHash",
] as const satisfies readonly (keyof RunOrigin)[];
const SETTING = ["plugin", "connection", "date", "cycle", "queue"] as const satisfies readonly (keyof RunSetting)[];
const STANDING = [
  "version",
  "status",
  "reason",
  "attempt",
  "worker",
  "startedAt",
  "endedAt",
  "wakeAt",
  "holder",
  "claim",
  "held",
  "aside",
  "late",
  "checkAt",
  "cpuTime",
  "checkpoint",
  "details",
  "outputSize",
  "gapStart",
  "gapEnd",
] as const satisfies readonly (keyof RunStanding)[];
const SUMMARY = [...ORIGIN, ...SETTING, ...STANDING];

function pick<Key extends keyof RunRow>(row: RunRow, keys: readonly Key[]): Pick<RunRow, Key> {
  return Object.fromEntries(keys.map((key) => [key, row[key]])) as Pick<RunRow, Key>;
}

const insert = prepared((db, row: RunRow) =>
  db
    .insertInto("runs")
    .values(pick(row, [...SUMMARY, "input", "progress"]))
    .onConflict((conflict) => conflict.doNothing()),
);

/** False if its idempotency key is taken. */
export async function insertRun(tx: Database, row: RunRow): Promise<boolean> {
  return (await insert(tx, row)).numAffectedRows === 1n;
}

const update = prepared((db, row: RunRow) =>
  db
    .updateTable("runs")
    .set(pick(row, [...STANDING, "input", "progress"]))
    .where("id", "=", row.id)
    .where(sql<number>`version + 1`, "=", row.version),
);

/** False unless the stored row is the version before this one. */
export async function updateRun(tx: Database, row: RunRow): Promise<boolean> {
  ledgerOf(tx).runs.add(row.id);
  return (await update(tx, row)).numAffectedRows === 1n;
}

const settle = prepared((db, row: RunRow) => db.updateTable("runs").set(pick(row, SETTING)).where("id", "=", row.id));

/** Apart from `updateRun`, which would otherwise write their indexes each time. */
export async function updateSetting(tx: Database, row: RunRow): Promise<void> {
  await settle(tx, row);
}

const byId = prepared((db, { id }: { id: string }) => db.selectFrom("runs").selectAll().where("id", "=", id));

export async function readRun(db: Database, id: string): Promise<RunRow | undefined> {
  return (await byId(db, { id })).rows[0];
}

const ifChanged = prepared((db, { id, version }: Pick<RunRow, "id" | "version">) =>
  db.selectFrom("runs").selectAll().where("id", "=", id).where("version", ">", version),
);

/** Undefined unless it has been written since. */
export async function readLaterRun(db: Database, known: Pick<RunRow, "id" | "version">): Promise<RunRow | undefined> {
  return (await ifChanged(db, known)).rows[0];
}

const byKey = prepared((db, { key }: { key: string }) =>
  db.selectFrom("runs").select(SUMMARY).where("idempotencyKey", "=", key),
);

export async function readRunByKey(db: Database, key: string): Promise<RunSummary | undefined> {
  return (await byKey(db, { key })).rows[0];
}

/** Newest first. */
export function runsWithIds(db: Database, ids: readonly string[]): Promise<RunSummary[]> {
  if (ids.length === 0) return Promise.resolve([]);
  return db.selectFrom("runs").select(SUMMARY).where("id", "in", ids).orderBy("id", "desc").execute();
}

const lastEnded = prepared((db, { job }: { job: string }) =>
  db
    .selectFrom("runs")
    .select("status")
    .where("job", "=", job)
    .where("part", "is", null)
    .where("endedAt", "is not", null)
    .where("startedAt", "is not", null)
    .orderBy("id", "desc")
    .limit(1),
);

export async function lastStatusOf(db: Database, job: string): Promise<RunStatus | undefined> {
  return (await lastEnded(db, { job })).rows[0]?.status;
}

export async function countUnfinished(db: Database, scope?: Scope): Promise<Record<"waiting" | "running", number>> {
  const count = async (status: RunStatus): Promise<number> => {
    const query = db.selectFrom("runs").select((eb) => eb.fn.countAll<number>().as("count"));
    return (await query.where("status", "=", status).where(runInScope(scope)).executeTakeFirstOrThrow()).count;
  };
  return { waiting: await count("waiting"), running: await count("running") };
}

/** Those that wait for a person or for the host look again. */
export async function wakeWaiting(tx: Database): Promise<void> {
  await tx
    .updateTable("runs")
    .set({ wakeAt: 0, version: NEXT_VERSION })
    .where("status", "=", "waiting")
    .where("wakeAt", "is", null)
    .execute();
}

export async function runsHeldFor(db: Database, reason: string): Promise<string[]> {
  const query = db.selectFrom("runs").select("id").where("status", "=", "waiting").where("held", "=", reason);
  return (await query.orderBy("id").execute()).map(({ id }) => id);
}
