// A rule's times of day, and the instants that they are on a given day.
import { DURATION_HINT, Refusal, listWords, parseDuration, toList } from "../definitions/index.js";
import { readCron } from "./cron.js";
import type { Day } from "./day.js";
import type { Rule, TimeRangeDefinition } from "./schema.js";
import { HOUR_SCALE, MINUTE_SCALE, readSeries } from "./series.js";
import { DAY, HOUR, MINUTE, SECOND, formatTime, readTime } from "./time.js";
import { instantAt, offsetAt } from "./zone.js";

/** Each start is `base` plus one of `offsets`, which are in order. */
interface Starts {
  readonly base: number;
  readonly offsets: readonly number[];
}

export class Times {
  /** On the wall clock, in order. */
  readonly ofDay: readonly number[];
  /** Set if the times follow elapsed time through a change of the clocks. */
  readonly #interval: number | undefined;
  /** The days on which a zone changes its clocks. */
  readonly #irregular = new Map<string, Starts>();

  constructor(times: readonly number[], interval?: number) {
    this.ofDay = inOrder(times);
    this.#interval = interval;
  }

  /** The first of the day's starts that is later than `after`. */
  next(day: Day, zone: string, after: number): number | undefined {
    const { base, offsets } = this.#startsOn(day, zone);
    let [low, high] = [0, offsets.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (base + (offsets[middle] as number) > after) high = middle;
      else low = middle + 1;
    }
    const offset = offsets[low];
    return offset === undefined ? undefined : base + offset;
  }

  /** What a change of the clocks does to that day's starts. */
  why(day: Day, zone: string): string[] {
    if (this.#startsOn(day, zone).offsets === this.ofDay) return [];
    const occurring = (count: number): string => {
      const times = this.ofDay.filter((time) => occurrencesOf(day, time, zone).length === count).map(formatTime);
      return times.length > 3 ? `${times[0] ?? ""} to ${times.at(-1) ?? ""}` : listWords(times, "and");
    };
    const [skipped, repeated] = [occurring(0), occurring(2)];
    const later = this.#makesUpForGap(day, zone) ? ": it starts later by the length of the gap" : "";
    const which = this.#interval === undefined ? "only the first time" : "both times";
    return [
      ...(skipped ? [`The clocks skip ${skipped}${later}.`] : []),
      ...(repeated ? [`The clocks show ${repeated} twice: it starts ${which}.`] : []),
    ];
  }

  #startsOn(day: Day, zone: string): Starts {
    const offset = offsetAt((day - 1) * DAY, zone);
    if (offset === offsetAt((day + 2) * DAY, zone)) return { base: day * DAY - offset, offsets: this.ofDay };
    const key = `${zone} ${day}`;
    let starts = this.#irregular.get(key);
    if (starts) return starts;
    const isMadeUp = this.#makesUpForGap(day, zone);
    const instants = this.ofDay.flatMap((time) => {
      const occurrences = this.#interval === undefined ? [] : occurrencesOf(day, time, zone);
      return occurrences.length > 0 || !isMadeUp ? occurrences : [instantAt(day, time, zone)];
    });
    if (this.#irregular.size >= 16) this.#irregular.clear();
    this.#irregular.set(key, (starts = { base: 0, offsets: inOrder(instants) }));
    return starts;
  }

  /** An interval that is longer than the gap would lose a whole run to it. */
  #makesUpForGap(day: Day, zone: string): boolean {
    return (this.#interval ?? Infinity) > offsetAt((day + 2) * DAY, zone) - offsetAt((day - 1) * DAY, zone);
  }
}

function occurrencesOf(day: Day, time: number, zone: string): number[] {
  const wall = day * DAY + time;
  const offsets = new Set([offsetAt(wall - DAY, zone), offsetAt(wall + DAY, zone)]);
  return [...offsets].filter((offset) => offsetAt(wall - offset, zone) === offset).map((offset) => wall - offset);
}

function inOrder(numbers: readonly number[]): number[] {
  return [...new Set(numbers)].sort((a, b) => a - b);
}

export const MIDNIGHT = new Times([0]);

/** Undefined if the rule gives none. Throws a Refusal. */
export function compileTimes({ at, hours, minutes, every, from, to, cron }: Rule): Times | undefined {
  if (at !== undefined) return new Times(toList(at).flatMap(readTimes));
  if (every !== undefined) {
    const interval = readInterval(every);
    const [first, last] = readTimeSpan(from ?? "00:00", to ?? "23:59:59");
    const times = stepsBetween(Math.ceil(first / interval) * interval, last, interval);
    if (times.length > 0) return new Times(times, interval < DAY ? interval : undefined);
    throw new Refusal(`no multiple of ${every} since midnight is from ${formatTime(first)} to ${formatTime(last)}`, {
      fix: "To count from the first time, write at: {from, to, every}.",
    });
  }
  if (cron !== undefined) {
    const { times, isHourly } = readCron(cron);
    return new Times(times(), isHourly ? HOUR : undefined);
  }
  if (hours === undefined && minutes === undefined) return undefined;
  const past = toList(minutes ?? "0").flatMap((text) => readSeries(text, MINUTE_SCALE));
  const whole = toList(hours ?? "0-23").flatMap((text) => readSeries(text, HOUR_SCALE));
  return new Times(inOrder(whole).flatMap((hour) => inOrder(past).map((minute) => hour * HOUR + minute * MINUTE)));
}

/** An item of `at`. */
export function readTimes(item: string | TimeRangeDefinition): number[] {
  if (typeof item === "string") return [readTime(item)];
  return stepsBetween(...readTimeSpan(item.from, item.to), readInterval(item.every));
}

function readTimeSpan(from: string, to: string): [number, number] {
  const span: [number, number] = [readTime(from), readTime(to)];
  if (span[0] <= span[1]) return span;
  throw new Refusal(`the times end at ${to}, before they start at ${from}`, {
    fix: "To run past midnight, write one rule for the evening and one for the morning.",
  });
}

function readInterval(text: string): number {
  const interval = parseDuration(text);
  if (interval === undefined) throw new Refusal(`"${text}" is not a duration`, { fix: DURATION_HINT });
  if (interval > DAY) throw new Refusal('"every" is at most a day', { fix: 'For longer intervals, use "repeat".' });
  if (interval === 0 || interval % SECOND !== 0) throw new Refusal('"every" must be whole seconds, and at least one');
  return interval;
}

function stepsBetween(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => first + index * step);
}
