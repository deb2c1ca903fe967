// What a host tells of its runs to the hosts that are linked to it.
import type { Subject } from "../../scheduler/index.js";
import type { Database, RunRow } from "../tables.js";

const MOVES = ["run.started", "run.ended", "run.restarted", "run.reopened"];
const OUTLINE = ["id", "job", "folder", "status", "date", "cycle", "startedAt", "endedAt"] as const;
export type OutlineRow = Pick<RunRow, (typeof OUTLINE)[number]>;

export interface Move extends OutlineRow {
  readonly position: number;
  readonly type: string;
  readonly data: string;
  /** Of that run's end or new beginning before this. */
  readonly earlierData: string | null;
}

/** The starts, ends and new beginnings among the events of this span, each with its run as it is now. */
export function movesBetween(db: Database, after: number, last: number): Promise<Move[]> {
  return db
    .selectFrom("events as e")
    .crossJoin("runs as r")
    .select(OUTLINE.map((column) => `r.${column}` as const))
    .select((eb) => [
      "e.id as position",
      "e.type",
      "e.data",
      eb
        .selectFrom("events as earlier")
        .select("earlier.data")
        .whereRef("earlier.subject", "=", "e.subject")
        .whereRef("earlier.id", "<", "e.id")
        .where("earlier.type", "in", MOVES.slice(1))
        .orderBy("earlier.id", "desc")
        .limit(1)
        .as("earlierData"),
    ])
    .whereRef("r.id", "=", "e.subject")
    .where("e.id", ">", after)
    .where("e.id", "<=", last)
    .where("e.type", "in", MOVES)
    .where("r.part", "is", null)
    .where((eb) => eb.or([eb("r.job", "is not", null), eb("r.folder", "is not", null)]))
    .orderBy("e.id")
    .execute();
}

/** The id of the event that lies `count` events on, if there are that many. */
export async function eventIdFurther(db: Database, after: number, count: number): Promise<number | undefined> {
  const events = db.selectFrom("events").select("id").where("id", ">", after).orderBy("id");
  return (
    await events
      .limit(1)
      .offset(count - 1)
      .executeTakeFirst()
  )?.id;
}

/** By halving, since events have no index on their time. */
export async function lastEventIdBefore(db: Database, instant: number, last: number): Promise<number> {
  let low = 0;
  for (let high = last; low < high;) {
    const middle = Math.ceil((low + high) / 2);
    const events = db.selectFrom("events").select("at").where("id", ">=", middle).orderBy("id").limit(1);
    if (((await events.executeTakeFirst())?.at ?? Infinity) < instant) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Those that have started or ended, oldest first. */
export function outlinesOf(db: Database, { kind, name }: Subject, after: string, limit: number): Promise<OutlineRow[]> {
  return db
    .selectFrom("runs")
    .select(OUTLINE)
    .where(kind, "=", name)
    .where("part", "is", null)
    .where("id", ">", after)
    .where((eb) => eb.or([eb("startedAt", "is not", null), eb("endedAt", "is not", null)]))
    .orderBy("id")
    .limit(limit)
    .execute();
}

/** The runs that have ended between two events. `data` is that of the event. */
export function endingsBetween(db: Database, after: number, last: number): Promise<{ data: string; took: number }[]> {
  return db
    .selectFrom("events")
    .innerJoin("runs", "runs.id", "events.subject")
    .select((eb) => ["events.data", eb("events.at", "-", eb.ref("runs.createdAt")).as("took")])
    .where("events.id", ">", after)
    .where("events.id", "<=", last)
    .where("events.type", "=", "run.ended")
    .execute();
}
