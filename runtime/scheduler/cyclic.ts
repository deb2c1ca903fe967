// A cyclic job or folder runs in rounds. Each is a run of its own, with the date of the first.
import * as z from "zod";
import { checkTime, parseTime } from "../calendar/index.js";
import { type Place, field } from "../definitions/index.js";
import { timeOn } from "./business-days.js";
import { checkDuration, lengthOf } from "./durations.js";
import { checkOneOf } from "./subject.js";
import { type Window, closingOn, endOfRounds, nextOpening, openingOn } from "./window.js";

const { count, duration, keys, optional, text, word } = field;
const [SECOND, MINUTE] = [1000, 60_000];

export const cyclicField = keys({
  every: optional(duration, "The same interval before each further round."),
  sequence: optional(z.array(duration).min(1), "One interval for each further round."),
  at: optional(z.array(text).min(1), "The times of day of the rounds."),
  from: optional(word("start", "end", "target"), "What an interval counts from. Default: the last round's start."),
  tolerance: optional(duration, "With `at`: how late a round may still start, if the last one overran."),
  max: optional(count(), "The most rounds after the first."),
});
type Definition = z.output<typeof cyclicField>;

export function checkCyclic(cyclic: Definition | undefined, place: Place): void {
  if (!cyclic) return;
  const sort = checkOneOf(cyclic, ["every", "sequence", "at"], place, '"cyclic"');
  checkDuration(cyclic.every, place.at("every"), SECOND);
  cyclic.sequence?.forEach((each, index) => checkDuration(each, place.at("sequence", index)));
  cyclic.at?.forEach((each, index) => checkTime(each, place.at("at", index)));
  checkDuration(cyclic.tolerance, place.at("tolerance"));
  if (sort === "at" && cyclic.from) place.at("from").key.error('"from" cannot go with "at"');
  if (sort !== "at" && cyclic.tolerance !== undefined)
    place.at("tolerance").key.error('"tolerance" goes only with "at"');
  if (sort === "sequence" && cyclic.from === "target") place.at("from").error("a sequence counts from start or end");
}

/** What a round needs to know to place the next one. */
export type Repeat =
  | { readonly interval: number; readonly from: "start" | "end" | "target" }
  | { readonly times: readonly number[]; readonly tolerance: number };

/** In a window that reaches past the new day, those before its opening are on the next day. */
export function timesOfRounds({ at = [] }: Definition, window: Window): number[] {
  const { day, to } = window;
  const place = (time: number): number => {
    const [today, tomorrow] = [timeOn(day, time, window), timeOn(day + 1, time, window)];
    const isEarly = window.overnight === true || today < openingOn(day, window);
    return to !== undefined && isEarly && tomorrow < closingOn(day, window) ? tomorrow : today;
  };
  return at.map((time) => place(parseTime(time) ?? 0)).sort((a, b) => a - b);
}

/** Undefined if this round, counted from 1, is the last. */
export function repeatAfter(round: number, cyclic: Definition, window: Window): Repeat | undefined {
  if (round > (cyclic.max ?? Infinity)) return undefined;
  if (cyclic.at) return { times: timesOfRounds(cyclic, window), tolerance: lengthOf(cyclic.tolerance) };
  const interval = cyclic.every ?? cyclic.sequence?.[round - 1];
  return interval === undefined ? undefined : { interval: lengthOf(interval), from: cyclic.from ?? "start" };
}

export interface Round {
  /** When it was due, if it had a time. */
  readonly target?: number;
  readonly startedAt: number;
  readonly endedAt: number;
}

/** When the next round is due, if there is time left for one. */
export function nextRoundAt(repeat: Repeat, last: Round, window: Window): number | undefined {
  const due = "times" in repeat ? nextOfTimes(repeat.times, repeat.tolerance, last) : afterInterval(repeat, last);
  return due !== undefined && nextOpening(window, Math.max(due, last.endedAt)) < endOfRounds(window) ? due : undefined;
}

function nextOfTimes(times: readonly number[], tolerance: number, { startedAt, endedAt }: Round): number | undefined {
  return times.find((time) => time > startedAt && time + tolerance >= endedAt);
}

function afterInterval({ interval, from }: Extract<Repeat, { interval: number }>, last: Round): number {
  // Whole minutes keep the rounds from drifting by the moment that each takes to start.
  const rounded = (instant: number): number => (interval % MINUTE === 0 ? instant - (instant % MINUTE) : instant);
  if (from !== "target") return rounded(from === "start" ? last.startedAt : last.endedAt) + interval;
  const target = last.target ?? rounded(last.startedAt);
  return target + interval * Math.max(1, Math.ceil((last.endedAt - target) / interval));
}
