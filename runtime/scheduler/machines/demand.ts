// How many machines a queue wants.
import { type Demand, type QueueDefinition, type QueueView, refusalAt, unmetRequirements } from "../queues/index.js";
import type { Capacity } from "./managed.js";

/** A start that was due this recently may not have reached its queue yet. */
export const START_LAG = 60_000;

/** A job takes up one place on a machine during this time. */
export interface Span {
  readonly from: number;
  readonly until: number;
}

export interface Workload {
  /** For each job that waits or runs, when it is expected to end. One that is overdue may go on for ever. */
  readonly present: readonly number[];
  /** The scheduled starts, each with its usual duration. */
  readonly coming: readonly Span[];
}

export interface Target {
  /** Machines are powered up until there are so many. */
  readonly up: number;
  /** Those beyond this are powered down once they have been idle for `idle`. */
  readonly keep: number;
  /** Those beyond this are drained at once. */
  readonly most: number;
  readonly idle: number;
  /** Machines that are on their way out count towards `most` too. */
  readonly isStrict: boolean;
  /** When time alone can next change it. */
  readonly holdsUntil: number;
}

/** For how many of the `count` runs in a line another machine would be of use. */
export function placesWanted(
  queue: QueueView,
  { characteristics = {} }: QueueDefinition,
  demand: Demand,
  count: number,
): number {
  const { member, worker, requires = {} } = demand;
  if ((member ?? worker) !== undefined || refusalAt(queue, demand, true) !== undefined) return 0;
  const written = Object.entries(requires).filter(([name]) => typeof characteristics[name] === "string");
  if (unmetRequirements(Object.fromEntries(written), (name) => characteristics[name] as string).length > 0) return 0;
  // What only a machine can tell is tried on one. That stays up for them, since a measured value can change.
  const isMet = queue.members.some(
    ({ values }) => unmetRequirements(requires, (name) => values.get(name)?.value ?? undefined).length === 0,
  );
  return isMet || written.length === Object.keys(requires).length ? count : 1;
}

export function fixedTarget(machines: number): Target {
  return { up: machines, keep: machines, most: machines, idle: 0, isStrict: false, holdsUntil: Infinity };
}

export function targetOf({ machines, limit, smart }: Capacity, { present, coming }: Workload, now: number): Target {
  if (!smart) return fixedTarget(machines);
  const { minimum, maximum, startUp, lookAhead, idle } = smart;
  const current = present.map((end) => ({ from: now, until: end > now ? end : Infinity }));
  const machinesFor = (spans: readonly Span[]): number =>
    Math.min(Math.max(Math.ceil(peakOf(spans) / limit), minimum), maximum);
  const between = (first: number, last: number): Span[] => coming.filter(({ from }) => from > first && from <= last);
  const up = machinesFor([...current, ...between(now, now + startUp)]);
  const keep = Math.max(
    up,
    machinesFor([...current, ...between(now, now + lookAhead)]),
    machinesFor(between(now - START_LAG, now + lookAhead)),
  );
  const holdsUntil = [...present, ...coming.flatMap(({ from }) => [from - startUp, from, from + START_LAG])].reduce(
    (first, time) => (time > now ? Math.min(first, time) : first),
    Infinity,
  );
  return { up, keep, most: maximum, idle, isStrict: true, holdsUntil };
}

/** The most that overlap. One that takes no time counts all the same. */
function peakOf(spans: readonly Span[]): number {
  const starts = Float64Array.from(spans, ({ from }) => from).sort();
  const ends = Float64Array.from(spans, ({ from, until }) => Math.max(until, from + 1)).sort();
  let [peak, ended] = [0, 0];
  starts.forEach((start, index) => {
    while ((ends[ended] ?? Infinity) <= start) ended++;
    peak = Math.max(peak, index + 1 - ended);
  });
  return peak;
}
