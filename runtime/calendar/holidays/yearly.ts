import { Refusal } from "../../definitions/index.js";
import { type Day, dayOf } from "../day.js";
import { existingDay, monthNamed, nthWeekday, onOrAfter, onOrBefore, weekdayNamed } from "./civil.js";
import { easterOf } from "./easter.js";
import { UNNAMED, type Yearly } from "./entry.js";
import type { HolidayItem } from "./schema.js";

type DayIn = (year: number) => Day | undefined;

const A_LEAP_YEAR = 2000;
const ORDINALS = ["first", "second", "third", "fourth", "fifth"];

/** Throws a Refusal. */
export function yearlyOf(item: HolidayItem): Yearly {
  const { name = UNNAMED, easter, month = "", day = "", offset = 0, observed, firstYear = -Infinity, lastYear } = item;
  const dayIn: DayIn = easter ? (year) => easterOf(year, easter) : parseDayOfMonth(day, parseMonth(month));
  return {
    name,
    observed,
    lastYear,
    spansOf(year) {
      const found = year < firstYear || year > (lastYear ?? year) ? undefined : dayIn(year);
      return found === undefined ? [] : [{ name, first: found + offset, last: found + offset }];
    },
  };
}

export function parseMonth(text: string): number {
  const month = /^\d+$/.test(text) ? Number(text) : monthNamed(text);
  if (month && month <= 12) return month;
  throw new Refusal(`"${text}" is not a month`, { fix: "Write 1 to 12, or a name such as dec." });
}

export function parseDayOfMonth(written: string, month: number): DayIn {
  const text = written.trim().toLowerCase().replace(/\s+/g, " ");
  if (text === "last") return (year) => dayOf(year, month + 1, 0);
  if (/^\d{1,2}$/.test(text)) {
    const date = existingDate(text, month);
    return (year) => existingDay(year, month, date);
  }
  const [first = "", second = ""] = text.split(" ");
  const [, side, date = ""] = /^\w+ on or (before|after) (\d{1,2})$/.exec(text) ?? [];
  const weekday = weekdayNamed(side ? first : second);
  if (weekday !== undefined && side) {
    const [seek, start] = [side === "after" ? onOrAfter : onOrBefore, existingDate(date, month)];
    return (year) => seek(dayOf(year, month, start), weekday);
  }
  const n = first === "last" ? -1 : Number(/^([1-5])(?:st|nd|rd|th)$/.exec(first)?.[1] ?? ORDINALS.indexOf(first) + 1);
  if (weekday !== undefined && n !== 0 && text === `${first} ${second}`)
    return (year) => nthWeekday(dayOf(year, month, 1), dayOf(year, month + 1, 0), weekday, n);
  throw new Refusal(`"${written}" is not a day of a month`, {
    fix: 'Write it like "25", "last", "4th thu", "last mon" or "mon on or before 24".',
  });
}

function existingDate(text: string, month: number): number {
  if (existingDay(A_LEAP_YEAR, month, Number(text)) === undefined)
    throw new Refusal(`month ${month} never has a day ${text}`);
  return Number(text);
}
