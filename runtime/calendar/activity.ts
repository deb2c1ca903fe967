// The periods in which a rule is active, or is not.
import { Refusal, listWords } from "../definitions/index.js";
import { type Day, type DayRange, formatDay, readDay } from "./day.js";
import { type Days, hullOf, isWithin, overlapOf, unless } from "./days.js";
import type { PeriodDefinition } from "./schema.js";
import { DAY, readTime } from "./time.js";
import { instantAt } from "./zone.js";

/** Its ends are on the wall clock, as milliseconds since 1970. Both are included, and either can be infinite. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly words: string;
}

/** A start must be within one of `spans`, or if it is not `active` within none. */
export interface Activity {
  readonly active: boolean;
  readonly spans: readonly Span[];
}

/** A date without a time stands for `otherwise` on that day. */
export function readMoment(text: string, otherwise: number): number {
  const [, date = text, time] = /^(\S+?)[T ]+(\d.*)$/.exec(text) ?? [];
  return readDay(date) * DAY + (time === undefined ? otherwise : readTime(time));
}

export function readSpan({ from, to }: PeriodDefinition): Span {
  if (from === undefined && to === undefined) throw new Refusal('a period needs "from" or "to"');
  const span = {
    from: from === undefined ? -Infinity : readMoment(from, 0),
    to: to === undefined ? Infinity : readMoment(to, DAY - 1),
    words: [from && `from ${from}`, to && `until ${to}`].filter(Boolean).join(" "),
  };
  if (span.from > span.to) throw new Refusal(`the period ends on ${to ?? ""}, before it starts on ${from ?? ""}`);
  return span;
}

function daysTouchedBy({ from, to }: Span): DayRange {
  return { first: Math.floor(from / DAY), last: Math.floor(to / DAY) };
}

function daysFilledBy({ from, to }: Span): DayRange {
  return { first: Math.ceil(from / DAY), last: Math.floor((to + 1) / DAY) - 1 };
}

/** Whether it begins or ends within a day, so that the days alone do not settle it. */
export function splitsDays({ spans }: Activity): boolean {
  return spans.some(({ from, to }) => [from, to + 1].some((edge) => Number.isFinite(edge) && edge % DAY !== 0));
}

/** Those of `days` on which it can allow a start. */
export function daysAllowed(days: Days, activity: Activity): Days {
  const { active, spans } = activity;
  const ranges = spans.map(active ? daysTouchedBy : daysFilledBy);
  const isOut = (day: Day): boolean => ranges.some((range) => isWithin(day, range)) !== active;
  const allowed = unless(days, isOut, (day) => [`But ${formatDay(day)} is left out: ${describeActivity(activity)}.`]);
  const endsAt = Math.min(...ranges.filter(({ last }) => last === Infinity).map(({ first }) => first - 1));
  return { ...allowed, ...overlapOf([days, active ? hullOf(ranges) : { first: -Infinity, last: endsAt }]) };
}

export function describeActivity({ active, spans }: Activity): string {
  const periods = spans.map(({ words }) => words);
  return `the rule is ${active ? "active only" : "inactive"} ${listWords(periods, "and")}`;
}

export function allows({ active, spans }: Activity, instant: number, zone: string): boolean {
  const instantOf = (wall: number): number => (Number.isFinite(wall) ? instantAt(0, wall, zone) : wall);
  // The end of a day is taken from the next day's start, since the last hour can occur twice.
  const isAfter = (to: number): boolean =>
    (to + 1) % DAY === 0 ? instant >= instantOf(to + 1) : instant > instantOf(to);
  return spans.some(({ from, to }) => instant >= instantOf(from) && !isAfter(to)) === active;
}
