// The days that a list of tokens means.
import { Refusal, listWords, suggest } from "../definitions/index.js";
import { type Calendar, NO_CALENDAR, type Period } from "./calendar.js";
import { type Day, type DayRange, WEEK_DAYS, formatDay, weekDayOf } from "./day.js";
import { type Days, EVERY_DAY, allOf, anyOf, daysWhere, isWithin, noDays, overlapOf } from "./days.js";
import type { Reckoning } from "./reckoning.js";
import type { ListKey, Selector, Token } from "./tokens.js";
import { ordinal, position } from "./words.js";

export interface ListContext {
  readonly key: ListKey;
  readonly calendar: Calendar;
  readonly reckoning: Reckoning;
  readonly clamp: boolean;
}

export interface DayList {
  readonly chosen: Days;
  /** Those of its minus tokens. */
  readonly takenOut: readonly Days[];
}

export function compileList(tokens: readonly Token[], context: ListContext): DayList {
  const { calendar, key } = context;
  const takenOut = tokens.filter(({ sign }) => sign === "-").map((token) => daysNamedBy(token, context));
  const others = tokens.filter(({ sign }) => sign !== "-");
  const chosen = others.map((token) => daysChosenBy(token, context));
  const hasCalendar = calendar !== NO_CALENDAR;
  if (takenOut.length > 0 && others.every(({ sign }) => sign === "+" && hasCalendar))
    chosen.push(hasCalendar ? calendar.working : EVERY_DAY);
  return { chosen: chosen.length > 0 ? anyOf(chosen) : noDays(`The list of ${key} is empty.`), takenOut };
}

function daysChosenBy(token: Token, context: ListContext): Days {
  const { calendar } = context;
  const named = daysNamedBy(token, context);
  if (token.sign === "+" || calendar === NO_CALENDAR) return named;
  return token.sign === "" ? allOf([named, calendar.working]) : rolled(named, calendar, token.sign === ">" ? 1 : -1);
}

function rolled(named: Days, calendar: Calendar, direction: 1 | -1): Days {
  /** The named day that comes to rest on this one. */
  function originOf(day: Day): Day | undefined {
    if (!calendar.isWorkingDay(day)) return undefined;
    if (named.has(day)) return day;
    const { first, last } = calendar.widen({ first: day, last: day }, 1);
    for (let each = day - direction; each > first && each < last; each -= direction)
      if (named.has(each) && calendar.roll(each, direction) === day) return each;
    return undefined;
  }
  function why(day: Day): string[] {
    const origin = originOf(day) ?? day;
    if (!named.has(origin)) return named.why(day);
    const reasons = [...named.why(origin), ...calendar.working.why(origin)];
    const landing = calendar.roll(origin, direction);
    if (landing === undefined || landing === origin) return reasons;
    const which = direction > 0 ? "next" : "previous";
    return [...reasons, `The run moves from ${formatDay(origin)} to the ${which} working day, ${formatDay(landing)}.`];
  }
  return { ...overlapOf([calendar.working]), has: (day) => originOf(day) !== undefined, why };
}

/** Whatever its sign. */
function daysNamedBy({ text, selector }: Token, context: ListContext): Days {
  const [has, words, range] = meaningOf(selector, context);
  return daysWhere(has, `${words} (${text})`, range);
}

type Meaning = [has: (day: Day) => boolean, words: string, range?: DayRange];

function meaningOf(selector: Selector, context: ListContext): Meaning {
  const { calendar, reckoning, clamp } = context;
  const month = `the ${reckoning.nameOf("month")}`;
  switch (selector.kind) {
    case "all":
      return [() => true, "one of all days"];
    case "weekDays": {
      const names = selector.weekDays.map((weekDay) => WEEK_DAYS[weekDay] as string);
      return [(day) => selector.weekDays.includes(weekDayOf(day)), `a ${listWords(names, "or")}`];
    }
    case "dates": {
      const { from, to } = selector;
      const has = (day: Day): boolean => {
        const { first, last } = reckoning.around("month", day);
        const date = day - first + 1;
        return date <= to && (date >= from || (day === last && (clamp || from === Infinity)));
      };
      const [start, end] = [from, to].map((date) => (date === Infinity ? "last" : ordinal(date))) as [string, string];
      const words = from === to ? `the ${start} day` : `from the ${start} to the ${end} day`;
      return [
        has,
        `${words} of ${month}${clamp && from > 28 && from < Infinity ? " or the last of a shorter one" : ""}`,
      ];
    }
    case "nth": {
      const counts = (day: Day): boolean => selector.weekDays.includes(weekDayOf(day));
      return [
        (day) => counts(day) && rankOf(day, reckoning.around("month", day), selector.nth, counts) === selector.nth,
        `the ${position(selector.nth)} ${selector.noun} of ${month}`,
      ];
    }
    case "working":
      return selector.period === undefined
        ? nthWorkingDay(selector.nth, context)
        : nthOfPeriod(selector.nth, periodsNamed(selector.period, calendar), context);
    case "inWeek":
      return dayInWeek(selector.nth, selector.week, context);
  }
}

/** The place of `day` among the days of `range` that count: from the start, or with a negative `side` from the end. */
function rankOf(day: Day, range: DayRange, side: number, counts: (day: Day) => boolean): number {
  const step = Math.sign(side);
  let rank = 0;
  // Once it is past `side`, the rest would change no answer.
  for (let each = day; isWithin(each, range) && rank <= Math.abs(side); each -= step) if (counts(each)) rank++;
  return rank * step;
}

function nthWorkingDay(nth: number, { key, calendar, reckoning, clamp }: ListContext): Meaning {
  const unit = key === "weekDays" ? "week" : "month";
  const counts = (day: Day): boolean => calendar.isWorkingDay(day);
  const clamps = clamp && unit === "month" && nth > 0;
  const has = (day: Day): boolean => {
    if (!counts(day)) return false;
    const range = reckoning.around(unit, day);
    const rank = rankOf(day, range, nth, counts);
    return rank === nth || (clamps && rank < nth && rankOf(day, range, -1, counts) === -1);
  };
  const noun = calendar === NO_CALENDAR ? "day" : "working day";
  return [has, `the ${position(nth)} ${noun} of the ${reckoning.nameOf(unit)}`];
}

/** The calendar has no such period. Only both documents together show that. */
export class UnknownPeriod extends Refusal {}

function periodsNamed(name: string, calendar: Calendar): { name: string; periods: readonly Period[] } {
  const periods = calendar.periods.filter((each) => name === "*" || each.name.toLowerCase() === name.toLowerCase());
  if (periods.length > 0) return { name: name === "*" ? "a period" : `the period ${name}`, periods };
  if (calendar === NO_CALENDAR) throw new Refusal(`the period "${name}" needs a calendar`);
  const fix = suggest(name, new Set(calendar.periods.map((each) => each.name)));
  throw new UnknownPeriod(`there is no period "${name}" in ${calendar.title}`, { fix, culprit: `P${name}` });
}

function nthOfPeriod(
  nth: number,
  { name, periods }: ReturnType<typeof periodsNamed>,
  { key, calendar, reckoning }: ListContext,
): Meaning {
  const has = (day: Day): boolean =>
    periods.some((period) => {
      const counts = (each: Day): boolean => period.has(each) && calendar.isWorkingDay(each);
      return (
        counts(day) && rankOf(day, key === "weekDays" ? reckoning.around("week", day) : period, nth, counts) === nth
      );
    });
  const words = `the ${position(nth)} working day of ${key === "weekDays" ? "a week in " : ""}${name}`;
  return [has, words, calendar.working];
}

function dayInWeek(nth: number, week: number, context: ListContext): Meaning {
  const { calendar, reckoning } = context;
  if (calendar === NO_CALENDAR) {
    return meaningOf({ kind: "nth", nth: week, weekDays: [nth - 1], noun: WEEK_DAYS[nth - 1] as string }, context);
  }
  const counts = (day: Day): boolean => calendar.isWorkingDay(day);
  const has = (day: Day): boolean => {
    const month = reckoning.around("month", day);
    const range = overlapOf([month, reckoning.around("week", month.first, week - 1)]);
    return counts(day) && rankOf(day, range, nth, counts) === nth;
  };
  return [has, `the ${ordinal(nth)} working day of the ${reckoning.nameOf("month")}'s ${ordinal(week)} week`];
}
