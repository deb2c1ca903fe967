// What the plan means for one run, in the commit that looks for its seat.
import { type Alternative, followPlan } from "../../forecast/index.js";
import { type Demand, eligibleMembers, roomOf } from "../../scheduler/index.js";
import { type Database, type OverriddenEntry, type PlanRow, planAt, planEntryBy } from "../../store/index.js";
import { type Family, occupancyOf } from "../queues/family.js";
import type { RunData } from "../runs/change.js";
import { readPlanSettings } from "./settings.js";
import { queuesIn, staleForQueue, staleness } from "./staleness.js";

export interface Preference {
  /** The member that it gets if that has room. Otherwise the queue's algorithm chooses. */
  readonly preferred?: string;
  /** Until `until` it takes only these, and waits for them while others have room. */
  readonly among?: readonly string[];
  readonly until?: number;
}

export async function preferenceOf(
  tx: Database,
  family: Family,
  demand: Demand,
  run: RunData,
  now: number,
): Promise<Preference> {
  const { row, input, progress } = run;
  const view = family.views.get(demand.queue);
  if (!view || !family.queues.get(demand.queue)?.definition.heuristic) return {};
  if (row.job === null || (row.cause !== "schedule" && row.cause !== "catch-up")) return {};
  const [plan, entry] = await entryOf(tx, row.job, input);
  if (!plan || entry?.queue !== demand.queue) return {};

  const [settings, eligible] = [await readPlanSettings(tx), eligibleMembers(view, demand)];
  const isEligible = (member: string | null): member is string => eligible.some(({ name }) => name === member);
  if (settings.enabled && isEligible(entry.chosen)) return { preferred: entry.chosen, among: [entry.chosen] };
  const planned = queuesIn(plan).find(({ name }) => name === demand.queue);
  if (!planned || (staleness(plan, settings, now) ?? staleForQueue(planned, view)) || !isEligible(entry.member))
    return {};

  const known = new Map((JSON.parse(entry.choices) as Alternative[]).map((each) => [each.member, each]));
  const alternatives = eligible.map(({ name }) => known.get(name) ?? { member: name, length: 0, loss: 0 });
  const since = progress.inLineSince ?? now;
  const { members, patience } = followPlan(entry.member, alternatives, now - since);
  const occupancy = occupancyOf(family);
  const free = new Set(eligible.filter((member) => roomOf(member, occupancy) > 0).map(({ name }) => name));
  const preferred = members.find((name) => free.has(name));
  return patience === Infinity ? { preferred } : { preferred, among: members.toSorted(), until: since + patience };
}

/** The start that a run belongs to. Later rounds go with the last start before them. */
async function entryOf(
  tx: Database,
  job: string,
  { scheduledFor, order, terms }: RunData["input"],
): Promise<[PlanRow, OverriddenEntry] | []> {
  const isLaterRound = (order?.round ?? 1) > 1;
  // In a folder run, a job's own times come after the folder's start.
  const ownTimes = order?.within && !isLaterRound ? [order.readyAt ?? 0, terms?.notBefore ?? 0] : [];
  const at = Math.max(scheduledFor, ...ownTimes);
  const plan = await planAt(tx, at);
  const entry = plan && (await planEntryBy(tx, plan.id, job, at));
  return entry && (entry.at >= scheduledFor || isLaterRound || order?.inLaterRound) ? [plan, entry] : [];
}
