// How each of a run's needs stands, as the database has it.
import { instantAt, parseDay, parseTime } from "../../calendar/index.js";
import {
  ENDINGS,
  type Finding,
  HOLDS,
  type Need,
  type RunNeed,
  type Subject,
  findingAmongMembers,
  findingOfLatest,
  isInFolder,
} from "../../scheduler/index.js";
import {
  type Database,
  type RunSearch,
  hasDatedEvent,
  latestLinkedRun,
  latestRun,
  runsWithin,
} from "../../store/index.js";
import { linkedLead } from "../links/lead.js";
import type { RunData } from "../runs/change.js";
import { subjectOf } from "./bare-run.js";
import { topics } from "./topics.js";

/** What a linked server said longer ago than this is asked again before a run starts on it. */
const OLDEST_NEWS = 15_000;

export interface Lead extends Finding {
  /** What to wait for, if it does not hold. */
  readonly topics: readonly string[];
}

/** `variables` has the values of those that its needs name. */
export async function leadOn(
  db: Database,
  need: Need,
  run: RunData,
  variables: ReadonlyMap<string, string | undefined>,
  now: number,
): Promise<Lead> {
  if (need.kind === "event") {
    const prospect = (await hasDatedEvent(db, need)) ? "holds" : "waits";
    return { prospect, topics: [topics.event(need.event, need.date)] };
  }
  if (need.kind !== "run") throw new Error("Only a need on a run or an event has a lead");
  if (need.instance === "member") return memberLead(db, need, run);
  const leads = need.variable === undefined ? [] : [topics.variable(need.variable)];
  const span = await spanOf(db, need, run, variables);
  if (!span) return { prospect: "waits", remark: "that variable holds no date and time", topics: leads };
  const [{ of, server }, find] = [need, (): Promise<Finding> => historyFinding(db, need, span)];
  if (server === undefined) return { ...(await find()), topics: [topics.runsOf(of), ...leads] };
  const lead = await linkedLead(db, need, { ...of, server }, Math.max(run.row.createdAt, now - OLDEST_NEWS), find);
  return { ...lead, topics: [...lead.topics, ...leads] };
}

async function historyFinding(db: Database, { of, server, on, instance }: RunNeed, span: RunSearch): Promise<Finding> {
  const wanted: RunSearch = on === "started" ? { started: true } : { statuses: ENDINGS[on] };
  const search = instance.startsWith("any") ? { ...span, ...wanted } : span;
  const run = server === undefined ? latestRun(db, of, search) : latestLinkedRun(db, { ...of, server }, search);
  const found = await run;
  // One that was still going at that time has ended since, but has not started since.
  const isStale = on === "started" && (found?.startedAt ?? Infinity) < (span.since ?? 0);
  return findingOfLatest(on, isStale ? undefined : found);
}

/** It looks within the innermost folder run that has room for both, since a cyclic folder has one for each round. */
async function memberLead(db: Database, need: RunNeed, { row, input }: RunData): Promise<Lead> {
  const within = input.order?.within ?? [];
  const ids = within
    .slice(0, within.findLastIndex(({ name }) => isInFolder(need.of.name, name)) + 1)
    .map(({ id }) => id);
  const [latest, ...earlier] = ids.length > 0 ? await runsWithin(db, need.of, ids.join("/")) : [];
  if (latest)
    return { ...findingAmongMembers(need.on, [latest, ...earlier]), topics: [topics.member(ids[0] ?? "", need.of)] };
  if (!input.terms?.waitsForMissing) return { ...HOLDS, topics: [] };
  const { prospect } = await historyFinding(db, { ...need, instance: "any-in-cycle" }, { cycle: row.cycle ?? "" });
  const remark = `it is not in this folder run, so it takes a run in the cycle ${row.cycle ?? ""}`;
  return { prospect, remark, topics: [topics.runsOf(need.of)] };
}

/** Which runs the instance rule looks at. Undefined if its variable does not say. */
async function spanOf(
  db: Database,
  { instance, variable = "", ignoreManual }: RunNeed,
  { row, input }: RunData,
  variables: ReadonlyMap<string, string | undefined>,
): Promise<RunSearch | undefined> {
  if (instance === "latest") return {};
  if (instance.endsWith("in-cycle")) return { cycle: row.cycle ?? "" };
  if (instance.endsWith("since-variable")) {
    const since = readInstant(variables.get(variable) ?? "", input.terms?.window.zone ?? "UTC");
    return since === undefined ? undefined : { since };
  }
  const statuses = instance.endsWith("since-last-success") ? ["ok"] : undefined;
  const own = await latestRun(db, subjectOf(row) as Subject, { statuses, started: true, withoutManual: ignoreManual });
  // What ended in the very millisecond of that start is what it had waited for.
  return { since: own?.startedAt ? own.startedAt + 1 : 0 };
}

const INSTANT = /^(\d{4})-?(\d\d)-?(\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(\.\d+)?(Z|[+-]\d\d:\d\d)?)?$/;

/** A date, or a date and a time. Without an offset it is in `zone`. */
function readInstant(text: string, zone: string): number | undefined {
  const [, year, month, dayOfMonth, clock = "00:00", fraction = "", offset] = INSTANT.exec(text.trim()) ?? [];
  const date = [year, month, dayOfMonth].join("-");
  const [day, time] = [parseDay(date), parseTime(clock)];
  if (day === undefined || time === undefined) return undefined;
  return offset === undefined
    ? instantAt(day, time, zone)
    : Date.parse(`${date}T${clock}${fraction}${offset}`) || undefined;
}
