// What is expected of jobs and folders that have no run yet, and what their past runs took.
import type { Subject, Taken } from "../../scheduler/index.js";
import { firstIdAt } from "./run-lanes.js";
import { prepared } from "../prepared.js";
import type { Database, RunRow } from "../tables.js";

export interface ExpectationRow extends Subject {
  /** The deadlines of `sla`, or the periods of `expect.triggered`. */
  readonly sort: "deadline" | "triggered";
  readonly dueAt: number;
  /** Nothing is expected of the time up to this. */
  readonly since: number;
  readonly version: number;
}

export interface ExpectationTables {
  expectations: ExpectationRow;
}

const remove = prepared((db, { kind, name }: Subject) =>
  db.deleteFrom("expectations").where("kind", "=", kind).where("name", "=", name).returningAll(),
);

/** Gives those that it had. */
export async function removeExpectations(tx: Database, subject: Subject): Promise<ExpectationRow[]> {
  return (await remove(tx, subject)).rows;
}

export async function insertExpectation(tx: Database, row: ExpectationRow): Promise<void> {
  await tx.insertInto("expectations").values(row).execute();
}

const earliest = prepared((db, { limit }: { limit: number }) =>
  db.selectFrom("expectations").selectAll().orderBy("dueAt").limit(limit),
);

export async function earliestExpectations(db: Database, limit: number): Promise<ExpectationRow[]> {
  return (await earliest(db, { limit })).rows;
}

/** False unless it is still as it was read. Whoever moves it tells what was due. Without a `dueAt` it is removed. */
export async function moveExpectation(
  tx: Database,
  { kind, name, sort, version }: ExpectationRow,
  { dueAt, since }: { dueAt: number | undefined; since: number },
): Promise<boolean> {
  const key = { kind, name, sort, version };
  const query =
    dueAt === undefined
      ? tx.deleteFrom("expectations").where((eb) => eb.and(key))
      : tx
          .updateTable("expectations")
          .set({ dueAt, since, version: version + 1 })
          .where((eb) => eb.and(key));
  return (await tx.executeQuery(query.compile())).numAffectedRows === 1n;
}

export async function wasRunMade(
  db: Database,
  { kind, name }: Subject,
  { from, to }: { from: number; to: number },
): Promise<boolean> {
  const runs = db.selectFrom("runs").select("createdAt").where(kind, "=", name).where("id", ">=", firstIdAt(from));
  const first = await runs.where("createdAt", ">=", from).orderBy("id").limit(1).executeTakeFirst();
  return first !== undefined && first.createdAt < to;
}

const checks = prepared((db, { limit }: { limit: number }) =>
  db
    .selectFrom("runs")
    .select(["id", "checkAt"])
    .where("checkAt", "is not", null)
    .$narrowType<{ checkAt: number }>()
    .orderBy("checkAt")
    .limit(limit),
);

export async function earliestRunChecks(db: Database, limit: number): Promise<{ id: string; checkAt: number }[]> {
  return (await checks(db, { limit })).rows;
}

type Ended = Pick<RunRow, "status" | "reason" | "attempt" | "startedAt" | "endedAt" | "cpuTime">;

const lastEnded = (kind: Subject["kind"]): ReturnType<typeof prepared<{ name: string; limit: number }, Ended>> =>
  prepared((db, { name, limit }: { name: string; limit: number }) =>
    db
      .selectFrom("runs")
      .select(["status", "reason", "attempt", "startedAt", "endedAt", "cpuTime"])
      .where(kind, "=", name)
      .where("part", "is", null)
      .where("endedAt", "is not", null)
      .orderBy("endedAt", "desc")
      .limit(limit),
  );
const LAST_ENDED = { job: lastEnded("job"), folder: lastEnded("folder") };

/** Of its latest runs that succeeded by themselves at the first attempt. It looks back three times as far, and no more. */
export async function pastTimesOf(db: Database, { kind, name }: Subject, count: number): Promise<Taken[]> {
  const { rows } = await LAST_ENDED[kind](db, { name, limit: count * 3 });
  return rows
    .flatMap(({ status, reason, attempt, startedAt, endedAt, cpuTime }) => {
      const isUsual = status === "ok" && attempt === 1 && !/^Set to ok by (?!"on")/.test(reason);
      return isUsual && startedAt !== null && endedAt !== null ? { elapsed: endedAt - startedAt, cpu: cpuTime } : [];
    })
    .slice(0, count);
}

const GLANCED = [
  "id",
  "job",
  "folder",
  "within",
  "date",
  "version",
  "status",
  "attempt",
  "createdAt",
  "startedAt",
  "endedAt",
  "held",
  "aside",
] as const;
export type RunGlance = Pick<RunRow, (typeof GLANCED)[number]>;

export function glanceAtRun(db: Database, id: string): Promise<RunGlance | undefined> {
  return db.selectFrom("runs").select(GLANCED).where("id", "=", id).executeTakeFirst();
}

/** Those directly within a folder run, in order. */
export function glanceAtMembers(db: Database, path: string): Promise<RunGlance[]> {
  return db.selectFrom("runs").select(GLANCED).where("within", "=", path).orderBy("id").execute();
}

/** The latest first. With a `path`, those within that folder run, at any depth. */
export function glanceAtRunsOf(
  db: Database,
  { kind, name }: Subject,
  limit: number,
  path?: string,
): Promise<RunGlance[]> {
  const runs = db.selectFrom("runs").select(GLANCED).where(kind, "=", name).where("part", "is", null);
  if (path === undefined) return runs.orderBy("id", "desc").limit(limit).execute();
  const members = runs.where("within", ">=", path).where("within", "<", `${path}0`).execute();
  return members.then((rows) => rows.sort((a, b) => (a.id < b.id ? 1 : -1)));
}

/** Of the jobs within a folder run, at any depth: their CPU time so far, and those that are running. */
export async function cpuUseWithin(
  db: Database,
  path: string,
): Promise<{ cpuTime: number; running: Pick<RunRow, "id" | "worker">[] }> {
  const jobs = await db
    .selectFrom("runs")
    .select(["id", "status", "cpuTime", "job", "worker", "within"])
    .where("within", ">=", path)
    .where("within", "<", `${path}0`)
    .execute()
    .then((rows) => {
      // A run on every member has the sum of its parts.
      const outer = new Set(rows.map(({ within }) => within?.split("/").at(-1)));
      return rows.filter(({ id, job }) => job !== null && !outer.has(id));
    });
  return {
    cpuTime: jobs.reduce((sum, { cpuTime }) => sum + (cpuTime ?? 0), 0),
    running: jobs.filter(({ status }) => status === "running"),
  };
}
