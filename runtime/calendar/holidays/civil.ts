// Days by their year, month and day of the month.
import type { Place } from "../../definitions/index.js";

export type Day = number;

const DAY = 86_400_000;
const MONTHS = "january february march april may june july august september october november december".split(" ");
const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");

/** A month or a day past its end runs on into the next. */
export function dayAt(year: number, month: number, date: number): Day {
  return Date.UTC(year, month - 1, date) / DAY;
}

export function existingDay(year: number, month: number, date: number): Day | undefined {
  const day = dayAt(year, month, date);
  return month >= 1 && month <= 12 && date >= 1 && day < dayAt(year, month + 1, 1) ? day : undefined;
}

export function partsOf(day: Day): { year: number; month: number; date: number } {
  const moment = new Date(day * DAY);
  return { year: moment.getUTCFullYear(), month: moment.getUTCMonth() + 1, date: moment.getUTCDate() };
}

export function yearOf(day: Day): number {
  return new Date(day * DAY).getUTCFullYear();
}

/** Monday is 0. */
export function weekdayOf(day: Day): number {
  return (((day + 3) % 7) + 7) % 7;
}

export function onOrAfter(day: Day, weekday: number): Day {
  return day + ((weekday - weekdayOf(day) + 7) % 7);
}

export function onOrBefore(day: Day, weekday: number): Day {
  return onOrAfter(day - 6, weekday);
}

/** The nth such weekday from `first` to `last`, if there is one. A negative n counts from the end. */
export function nthWeekday(first: Day, last: Day, weekday: number, n: number): Day | undefined {
  const day = n > 0 ? onOrAfter(first, weekday) + (n - 1) * 7 : onOrBefore(last, weekday) + (n + 1) * 7;
  return day >= first && day <= last ? day : undefined;
}

/** From 1, by an English name or three or more of its first letters. */
export function monthNamed(word: string): number | undefined {
  const index = indexOf(word, MONTHS);
  return index === undefined ? undefined : index + 1;
}

export function weekdayNamed(word: string): number | undefined {
  return indexOf(word, WEEKDAYS);
}

function indexOf(word: string, names: readonly string[]): number | undefined {
  const index = names.findIndex((name) => name.startsWith(word.toLowerCase()));
  return word.length < 3 || index < 0 ? undefined : index;
}

export function parseDay(text: string): Day | undefined {
  const [, year, month, date] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(text) ?? [];
  return existingDay(Number(year), Number(month), Number(date));
}

export function checkDay(text: string, place: Place): void {
  if (parseDay(text) === undefined) place.error(`"${text}" is not a date`, { fix: "Write it like 2027-12-24." });
}
