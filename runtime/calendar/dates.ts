// Lists of dates: with a year, or without one for each year, and ranges of either.
import { Refusal, toList } from "../definitions/index.js";
import { type Day, type DayRange, civilDate, parseDay, readDay } from "./day.js";
import { UNBOUNDED, hullOf, isWithin } from "./days.js";
import type { DatesDefinition } from "./schema.js";

export type DateItem = Exclude<DatesDefinition, unknown[]>;

export interface Dates extends DayRange {
  readonly has: (day: Day) => boolean;
}

export function hasNoYear(text: string): boolean {
  return /^\d\d-\d\d$/.test(text);
}

/** Reads MM-DD as the number MMDD. */
export function readYearlyDate(text: string): number {
  const inLeapYear = parseDay(`2000-${text}`);
  if (inLeapYear !== undefined) return yearlyDateOf(inLeapYear);
  const fix = "Write the month and then the day, such as 12-25.";
  throw new Refusal(hasNoYear(text) ? `the date ${text} does not exist` : `"${text}" is not a month and a day`, {
    fix,
  });
}

function yearlyDateOf(day: Day): number {
  const { month, date } = civilDate(day);
  return month * 100 + date;
}

export function readDates(item: DateItem): Dates {
  const { from, to } = typeof item === "string" ? { from: item, to: item } : item;
  if (hasNoYear(from) || hasNoYear(to) || /^\d\d?[/.-]\d\d?$/.test(from)) {
    const [start, end] = [readYearlyDate(from), readYearlyDate(to)];
    const has = (day: Day): boolean => {
      const date = yearlyDateOf(day);
      return start <= end ? date >= start && date <= end : date >= start || date <= end;
    };
    return { ...UNBOUNDED, has };
  }
  const range = { first: readDay(from), last: readDay(to) };
  if (range.first > range.last) throw new Refusal(`the range ends on ${to}, before it starts on ${from}`);
  return { ...range, has: (day) => isWithin(day, range) };
}

export function compileDates(definition: DatesDefinition | readonly DateItem[] | undefined): Dates {
  const items = toList<DateItem>(definition).map(readDates);
  const single = new Set(items.filter(({ first, last }) => first === last).map(({ first }) => first));
  const others = items.filter(({ first, last }) => first !== last);
  return { ...hullOf(items), has: (day) => single.has(day) || others.some(({ has }) => has(day)) };
}
