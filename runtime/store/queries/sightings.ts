// What one run can learn of others, to decide whether it may start.
import type { SelectQueryBuilder } from "kysely";
import type { RunStatus } from "../../protocol/index.js";
import type { Subject } from "../../scheduler/index.js";
import { prepared } from "../prepared.js";
import type { Database, RunRow, Tables } from "../tables.js";

const SEEN = ["id", "status", "cause", "startedAt", "endedAt", "aside"] as const;
export type SeenRun = Pick<RunRow, (typeof SEEN)[number]>;

export interface RunSearch {
  /** It had not ended before this instant. */
  readonly since?: number;
  readonly cycle?: string;
  readonly statuses?: readonly string[];
  readonly started?: boolean;
  readonly withoutManual?: boolean;
}

type Runs = SelectQueryBuilder<Tables, "runs", SeenRun>;

function runsOf(db: Database, { kind, name }: Subject): Runs {
  return db.selectFrom("runs").select(SEEN).where(kind, "=", name).where("part", "is", null).limit(1);
}

/** Of those that have started or ended, and were not skipped. */
export function latestRun(db: Database, subject: Subject, search: RunSearch): Promise<SeenRun | undefined> {
  return latestAmong(runsOf(db, subject), search);
}

export async function latestAmong(all: Runs, search: RunSearch): Promise<SeenRun | undefined> {
  const { since = 0, cycle, statuses, started, withoutManual } = search;
  let runs = all.where("status", "!=", "skipped");
  if (statuses) runs = runs.where("status", "in", statuses as RunStatus[]);
  if (started) runs = runs.where("startedAt", "is not", null);
  if (withoutManual) runs = runs.where("cause", "!=", "manual");
  if (cycle !== undefined) {
    return runs
      .where("cycle", "=", cycle)
      .where((eb) => eb.or([eb("startedAt", "is not", null), eb("endedAt", "is not", null)]))
      .orderBy("id", "desc")
      .executeTakeFirst();
  }
  const ended = await runs.where("endedAt", ">=", since).orderBy("endedAt", "desc").executeTakeFirst();
  const going = await runs
    .where("endedAt", "is", null)
    .where("startedAt", ">=", ended?.startedAt ?? 0)
    .orderBy("startedAt", "desc")
    .executeTakeFirst();
  return going ?? ended;
}

/** A run of the same job or folder that has not ended, and either came before this one or has started. */
export async function runInTheWay(db: Database, subject: Subject, id: string): Promise<SeenRun | undefined> {
  const unfinished = runsOf(db, subject).where("endedAt", "is", null);
  return (
    (await unfinished.where("startedAt", "is", null).where("id", "<", id).orderBy("id", "desc").executeTakeFirst()) ??
    unfinished.where("startedAt", ">=", 0).executeTakeFirst()
  );
}

interface Span {
  readonly name: string;
  readonly from: string;
  readonly to: string;
}

const within = (kind: Subject["kind"]): ReturnType<typeof prepared<Span, SeenRun>> =>
  prepared((db, { name, from, to }: Span) =>
    db
      .selectFrom("runs")
      .select(SEEN)
      .where(kind, "=", name)
      .where("part", "is", null)
      .where("within", ">=", from)
      .where("within", "<", to),
  );
const WITHIN = { job: within("job"), folder: within("folder") };

/** Its runs within a folder run, at any depth. The latest comes first. */
export async function runsWithin(db: Database, { kind, name }: Subject, path: string): Promise<SeenRun[]> {
  // "0" is the character after "/".
  const { rows } = await WITHIN[kind](db, { name, from: path, to: `${path}0` });
  return rows.sort((a, b) => (a.id < b.id ? 1 : -1));
}

const active = prepared((db, { path }: { path: string }) =>
  db
    .selectFrom("runs")
    .select("id")
    .where("within", "=", path)
    .where("endedAt", "is", null)
    .where("aside", "is", null)
    .limit(1),
);

/** Whether a run directly within the folder run can still go on by itself. */
export async function hasActiveMember(db: Database, path: string): Promise<boolean> {
  return (await active(db, { path })).rows.length > 0;
}

export type MemberRow = SeenRun & Pick<RunRow, "job" | "folder" | "part" | "cpuTime">;

/** Those directly within the folder run, in order. */
export function membersOf(db: Database, path: string): Promise<MemberRow[]> {
  return db
    .selectFrom("runs")
    .select([...SEEN, "job", "folder", "part", "cpuTime"])
    .where("within", "=", path)
    .orderBy("id")
    .execute();
}
