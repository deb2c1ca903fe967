// Holds a run against what is expected of it. It notes what it has told, so it can be asked at any time.
import { formatInstant } from "../../calendar/index.js";
import { roughly } from "../durations.js";
import type { Telling } from "./course.js";
import { MEASURES, type Measure } from "./expect.js";
import { type Expected, type Range, type Timed, dueAtOf } from "./expected.js";

/** Without `expect`, a run that has a time of its own is late this long after it. */
export const GRACE = 5 * 60_000;
const BETWEEN_SAMPLES = { least: 1000, most: 30_000 };
/** CPU time is sampled often enough for a command that keeps so many cores busy. */
const CORES = 4;

/** Rows outlive releases: a key that is added here must be optional. */
export interface Watch {
  readonly wasLate?: boolean;
  /** A person has held it, so it is late only by `expect`. */
  readonly isExcused?: boolean;
  readonly attempt?: AttemptWatch;
}

export interface AttemptWatch {
  readonly number: number;
  readonly since: number;
  /** What the attempts before it used. */
  readonly cpuBefore: number;
  /** The last sample, which includes the commands that had not ended. */
  readonly cpuSeen?: number;
  readonly sampleAt?: number;
  /** The sentence, for each measure that it has overrun. */
  readonly overran?: Partial<Record<Measure, string>>;
}

export interface Promised extends Timed {
  readonly expected?: Expected;
}

/** A run, as a change leaves it. */
export interface Observed {
  /** It had neither started nor ended before the change. */
  readonly wasWaiting: boolean;
  readonly status: string;
  readonly attempt: number;
  readonly startedAt: number | null;
  readonly endedAt: number | null;
  readonly cpuTime: number | null;
  /** Of the commands that had ended before the change. */
  readonly cpuTimeBefore: number | null;
  readonly watch: Watch;
}

export interface Lapse extends Telling {
  readonly data: Readonly<Record<string, string | number>>;
}

export interface Review {
  readonly watch: Watch;
  readonly events: readonly Lapse[];
  readonly late: string | undefined;
  /** Infinity if time alone changes nothing. */
  readonly nextAt: number;
}

export function reviewRun(promised: Promised, run: Observed, now: number): Review {
  const start = reviewStart(promised, run, now);
  const attempt = reviewAttempt(promised.expected ?? {}, { ...run, watch: start.watch }, now);
  return {
    watch: attempt.watch,
    events: [...start.events, ...attempt.events],
    late: start.late ?? attempt.late,
    nextAt: Math.min(start.nextAt, attempt.nextAt),
  };
}

/** One without a time may wait for its needs as long as it takes, and so may one whose window says until when. */
export function hasOwnTime({ order, terms }: Promised): boolean {
  if (terms?.window.to !== undefined || order?.partOf !== undefined) return false;
  if (terms?.notBefore !== undefined) return true;
  if (!order || order.within) return false;
  return order.cause === "schedule" || order.cause === "catch-up" || terms?.window.from !== undefined;
}

function reviewStart(promised: Promised, run: Observed, now: number): Review {
  const { terms, expected: { startWithin = Infinity, startBy = Infinity } = {} } = promised;
  const nothing = { watch: run.watch, events: [], late: undefined, nextAt: Infinity };
  if (!run.wasWaiting || run.attempt > 1) return nothing;
  const dueAt = dueAtOf(promised);
  const isDropped = run.startedAt === null && run.endedAt !== null;
  let lateAt = Math.min(dueAt + startWithin, startBy);
  if (lateAt === Infinity && hasOwnTime(promised) && !run.watch.isExcused && !isDropped) lateAt = dueAt + GRACE;
  const waits = run.startedAt === null && run.endedAt === null;
  if (now < lateAt) return waits ? { ...nothing, nextAt: lateAt } : nothing;
  const reason = `It did not start by ${formatInstant(lateAt, terms?.window.zone ?? "UTC")}`;
  return {
    watch: { ...run.watch, wasLate: true },
    events: run.watch.wasLate ? [] : [{ type: "run.late", reason, data: { lateAt: new Date(lateAt).toISOString() } }],
    late: waits ? reason : undefined,
    nextAt: Infinity,
  };
}

function reviewAttempt(expected: Expected, run: Observed, now: number): Review {
  const begins = run.status === "running" && run.watch.attempt?.number !== run.attempt && run.endedAt === null;
  let attempt = begins ? { number: run.attempt, since: now, cpuBefore: run.cpuTimeBefore ?? 0 } : run.watch.attempt;
  if (!attempt || !(expected.elapsed ?? expected.cpu))
    return { watch: run.watch, events: [], late: undefined, nextAt: Infinity };
  const events: Lapse[] = [];
  const taken = takenBy(attempt, run.cpuTime, now);
  const goesOn = run.endedAt === null && attempt.number === run.attempt;
  let nextAt = Infinity;
  for (const measure of MEASURES) {
    const [range = {}, used] = [expected[measure], taken[measure] ?? 0];
    const { max } = range;
    if (max === undefined || attempt.overran?.[measure] !== undefined) continue;
    if (used > max) {
      const reason = `It has ${VERBS[measure]} more than ${describeLimit(range, max, measure)}`;
      events.push({ type: "run.overran", reason, data: { measure, limit: max, taken: used } });
      attempt = { ...attempt, overran: { ...attempt.overran, [measure]: reason } };
    } else if (measure === "elapsed") nextAt = attempt.since + max + 1;
    else {
      const pause = Math.min(Math.max(Math.round((max - used) / CORES), BETWEEN_SAMPLES.least), BETWEEN_SAMPLES.most);
      const sampleAt: number = attempt.sampleAt ?? now + pause;
      attempt = { ...attempt, sampleAt };
      nextAt = Math.min(nextAt, sampleAt);
    }
  }
  if (!goesOn) return { watch: { ...run.watch, attempt: undefined }, events, late: undefined, nextAt: Infinity };
  return { watch: { ...run.watch, attempt }, events, late: attempt.overran?.elapsed, nextAt };
}

function takenBy(attempt: AttemptWatch, cpuTime: number | null, now: number): Record<Measure, number | undefined> {
  const { since, cpuBefore, cpuSeen } = attempt;
  const isMeasured = cpuTime !== null || cpuSeen !== undefined;
  return { elapsed: now - since, cpu: isMeasured ? Math.max(cpuTime ?? 0, cpuSeen ?? 0) - cpuBefore : undefined };
}

/** Why the attempt is to be aborted, if it is. */
export function groundToAbort(expected: Expected | undefined, watch: Watch | undefined): string | undefined {
  return MEASURES.map((measure) => expected?.[measure]?.aborts && watch?.attempt?.overran?.[measure]).find(
    (reason) => typeof reason === "string",
  );
}

/** Of an attempt that has just succeeded. One that was too short to be watched has taken no time. */
export function underruns(
  expected: Expected,
  { watch, cpuTime }: Pick<Observed, "watch" | "cpuTime">,
  now: number,
): (Lapse & { readonly fails: boolean })[] {
  const taken = takenBy(watch.attempt ?? { number: 0, since: now, cpuBefore: 0 }, cpuTime, now);
  return MEASURES.flatMap((measure) => {
    const [range = {}, used] = [expected[measure], taken[measure]];
    const { min, fails = false } = range;
    if (min === undefined || used === undefined || used >= min) return [];
    const reason = `It has ${VERBS[measure]} only ${roughly(used)}, less than ${describeLimit(range, min, measure)}`;
    return { type: "run.underran", reason, data: { measure, limit: min, taken: used }, fails };
  });
}

const VERBS: Record<Measure, string> = { elapsed: "taken", cpu: "used" };

function describeLimit({ average }: Range, limit: number, measure: Measure): string {
  const usual = average === undefined ? "" : ` (the average is ${roughly(average)})`;
  return `the expected ${roughly(limit)}${measure === "cpu" ? " of CPU time" : ""}${usual}`;
}
