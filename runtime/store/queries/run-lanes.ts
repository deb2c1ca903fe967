// Which indexes answer a filter. A lane is a stretch of one index in which few entries fail the filter, so that a page costs
// the same however long the history is. `npm run bench console` holds that.
import { type RawBuilder, type SqlBool, sql } from "kysely";
import type { RunStatus } from "../../protocol/index.js";
import type { Database, RunRow } from "../tables.js";
import type { Scope } from "./scope.js";

export type RunName = Pick<RunRow, "job" | "folder" | "plugin" | "connection">;

export interface RunFilter {
  readonly job?: string;
  readonly folder?: string;
  /** The runs directly within a folder run. */
  readonly within?: string;
  /** Those within it at any depth. */
  readonly inside?: string;
  readonly date?: string;
  readonly cycle?: string;
  readonly plugin?: string;
  /** No index has it, since that would slow every change to a run. */
  readonly worker?: string;
  readonly queue?: string;
  readonly status?: readonly RunStatus[];
  /** The failures that nobody has dealt with, or the unfinished runs that are late. */
  readonly trouble?: "failed" | "late";
  /** Ids lie between these two. */
  readonly above?: string;
  readonly below?: string;
  /** Names begin with this folder's, or are it. */
  readonly under?: string;
  /** For a job or a folder it must decide by that name alone. */
  readonly accepts?: (run: RunName) => boolean;
  /** What `accepts` cannot tell by one name: which connections of a plug-in's own runs may be read. */
  readonly scope?: Scope;
}

type Condition = RawBuilder<SqlBool>;
const COLUMNS = ["job", "folder", "within", "date", "cycle", "plugin", "worker", "queue"] as const;
type Keys = Partial<Record<(typeof COLUMNS)[number] | "status", string>>;

export interface Lane {
  /** The first columns of its index. */
  readonly keys: Keys;
  /** What else chooses that index. */
  readonly condition?: Condition;
  /** Its index is not in the order of ids. */
  readonly unordered?: boolean;
  readonly above?: string;
  readonly below?: string;
}

/** A job, a folder, or a plug-in that ran without a job. */
export type Owner = readonly [column: "job" | "folder" | "plugin", name: string];

// SQLite uses a partial index only for a query that spells out its condition.
const IS_AMISS: Condition = sql`status in ('failed', 'aborted', 'interrupted', 'skipped')`;
const HAS_OWN_CYCLE: Condition = sql`cycle <> coalesce(date, '')`;
const TROUBLES: Record<NonNullable<RunFilter["trouble"]>, Condition> = {
  failed: sql`id in (select "runId" from failures)`,
  late: sql`late is not null`,
};
const DAY = 86_400_000;

function isActive(status: RunStatus | undefined): boolean {
  return status === "waiting" || status === "running";
}

/** Whether the runs that it can match are few, or do not grow in number with the history. */
export function isBounded({ job, folder, within, inside, trouble, status, queue }: RunFilter): boolean {
  return (job ?? folder ?? within ?? inside ?? trouble ?? queue) !== undefined || status?.every(isActive) === true;
}

/** Gives the lanes of all runs, or those of one owner. */
export async function planLanes(db: Database, filter: RunFilter): Promise<(owner?: Owner) => Lane[]> {
  const { job, folder, within, inside, date, cycle, trouble, status } = filter;
  if (job !== undefined && folder !== undefined) return () => [];
  if (trouble !== undefined) return () => [{ keys: {}, condition: TROUBLES[trouble] }];
  if (within !== undefined) return () => [{ keys: { within }, unordered: true }];
  if (inside !== undefined)
    return () => [{ keys: {}, condition: sql`"within" between ${inside} and ${`${inside}0`}`, unordered: true }];
  const named: Owner | undefined =
    job !== undefined ? ["job", job] : folder === undefined ? undefined : ["folder", folder];
  const day = date ?? cycle;
  const { queue } = filter;
  if (queue !== undefined && !named && day === undefined && !status?.every(isActive))
    return () => [{ keys: { queue } }];
  const bulk = day === undefined ? undefined : await bulkOf(db, day);
  return (owner = named) => {
    if (cycle !== undefined && owner && owner[0] !== "plugin") return [{ keys: { [owner[0]]: owner[1], cycle } }];
    const lanes = [...new Set(status ?? [undefined])].flatMap((each) => laneFor(filter, owner, each));
    if (day === undefined) return lanes;
    const ofDay = { keys: { date: day } };
    const others = date === undefined ? [{ keys: { cycle }, condition: HAS_OWN_CYCLE }] : [];
    if (!bulk || lanes.some(isWide)) return [ofDay, ...others];
    // The few that were made long before or after their date must not widen the stretch of the other indexes.
    const strays = [
      { ...ofDay, below: bulk.above },
      { ...ofDay, above: bulk.below },
    ];
    return [...lanes.map((lane) => ({ ...lane, ...bulk })), ...strays, ...others];
  };
}

function isWide({ keys: { status = "ok", ...others } }: Lane): boolean {
  return status === "ok" && Object.keys(others).length === 0;
}

function laneFor({ plugin }: RunFilter, owner: Owner | undefined, status: RunStatus | undefined): Lane[] {
  const [column, name] = owner ?? ["plugin", plugin];
  if (name === undefined) return [{ keys: status === undefined ? {} : { status } }];
  if (column === "folder" && plugin !== undefined) return [];
  const keys = { [column]: name };
  if (isActive(status)) {
    if (column === "plugin") return [{ keys: { status } }];
    return [{ keys, condition: sql`"endedAt" is null`, unordered: true }];
  }
  if (status !== undefined && status !== "ok") return [{ keys: { ...keys, status }, condition: IS_AMISS }];
  if (owner && column === "plugin") return [{ keys, condition: sql`job is null` }];
  return [{ keys: plugin === undefined ? keys : { ...keys, plugin } }];
}

/** Bounds around the ids of a date's runs that were made near that date. Neither is itself an id. */
async function bulkOf(db: Database, date: string): Promise<{ above: string; below: string } | undefined> {
  const noon = Date.parse(`${date}T12:00Z`);
  if (Number.isNaN(noon)) return undefined;
  const near = sql`from runs where date = ${date} and id > ${firstIdAt(noon - 2 * DAY)} and id < ${firstIdAt(noon + 2 * DAY)}`;
  const { rows } = await sql<{ first: string | null; last: string | null }>`
    select (select min(id) ${near}) as first, (select max(id) ${near}) as last`.execute(db);
  const [{ first, last } = { first: null, last: null }] = rows;
  return first === null || last === null ? undefined : { above: first.slice(0, -1), below: `${last}0` };
}

/** Sorts before the ids made at `time`, and after all earlier ones. */
export function firstIdAt(time: number): string {
  const digits = Math.max(0, Math.floor(time)).toString(16).padStart(12, "0");
  return `${digits.slice(0, 8)}-${digits.slice(8)}`;
}

/** The whole filter but `accepts`, written so that only the lane's index can serve it. */
export function conditionOf(filter: RunFilter, lane: Lane): Condition {
  const unindexed = (column: string): RawBuilder<string> => sql`(${sql.ref(column)} || '')`;
  const { keys, condition = sql`1 = 1`, unordered } = lane;
  const { status, inside, under } = filter;
  const parts = [condition, ...Object.entries(keys).map(([column, value]) => sql`${sql.ref(column)} = ${value}`)];
  for (const column of COLUMNS) {
    if (filter[column] !== undefined && filter[column] !== keys[column])
      parts.push(sql`${unindexed(column)} = ${filter[column]}`);
  }
  if (status !== undefined && keys.status === undefined)
    parts.push(sql`${unindexed("status")} in (${sql.join(status)})`);
  // "0" is the character after "/".
  if (inside !== undefined) parts.push(sql`${unindexed("within")} between ${inside} and ${`${inside}0`}`);
  if (under !== undefined) parts.push(sql`(coalesce(job, folder) || '/') between ${`${under}/`} and ${`${under}0`}`);
  const id = unordered ? unindexed("id") : sql`id`;
  const above = [filter.above, lane.above].filter((bound) => bound !== undefined).sort();
  const below = [filter.below, lane.below].filter((bound) => bound !== undefined).sort();
  if (above.length > 0) parts.push(sql`${id} > ${above.at(-1)}`);
  if (below.length > 0) parts.push(sql`${id} < ${below[0]}`);
  return sql`${sql.join(parts, sql` and `)}`;
}
