// Days as whole numbers, so that a year of them can be walked without making a Date.
import { type Place, Refusal } from "../definitions/index.js";

/** Days since 1970-01-01. */
export type Day = number;

export interface CivilDate {
  readonly year: number;
  /** From 1. */
  readonly month: number;
  readonly date: number;
}

/** Both ends are included. */
export interface DayRange {
  readonly first: Day;
  readonly last: Day;
}

export const WEEK_DAYS = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"] as const;
export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
] as const;

/** The remainder that is never negative. */
export function modulo(number: number, divisor: number): number {
  return ((number % divisor) + divisor) % divisor;
}

/** Years are counted from March here, so that a leap day comes last. */
function marchFirst(year: number): Day {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400) - 719_468;
}

/** A month or a date out of range carries over: month 13 is next January, and date 0 the last of the month before. */
export function dayOf(year: number, month: number, date: number): Day {
  const sinceMarch = modulo(month - 3, 12);
  return marchFirst(year + Math.floor((month - 3) / 12)) + Math.floor((153 * sinceMarch + 2) / 5) + date - 1;
}

export function civilDate(day: Day): CivilDate {
  let year = Math.floor((day + 719_470) / 365.2425);
  if (marchFirst(year) > day) year--;
  const inYear = day - marchFirst(year);
  const sinceMarch = Math.floor((5 * inYear + 2) / 153);
  const date = inYear - Math.floor((153 * sinceMarch + 2) / 5) + 1;
  return sinceMarch < 10 ? { year, month: sinceMarch + 3, date } : { year: year + 1, month: sinceMarch - 9, date };
}

export function daysInMonth(year: number, month: number): number {
  return dayOf(year, month + 1, 1) - dayOf(year, month, 1);
}

/** 0 is Monday, and 6 is Sunday. */
export function weekDayOf(day: Day): number {
  return modulo(day + 3, 7);
}

export function weekDayName(day: Day): string {
  return WEEK_DAYS[weekDayOf(day)] as string;
}

/** Where in `names` the word is, in full or as its first three letters or more. */
export function indexOfName(word: string, names: readonly string[]): number | undefined {
  const index = word.length < 3 ? -1 : names.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase()));
  return index < 0 ? undefined : index;
}

const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;

/** Reads YYYY-MM-DD, and nothing else. */
export function parseDay(text: string): Day | undefined {
  const [, year = 0, month = 0, date = 0] = ISO_DATE.exec(text)?.map(Number) ?? [];
  return month >= 1 && month <= 12 && date >= 1 && date <= daysInMonth(year, month)
    ? dayOf(year, month, date)
    : undefined;
}

export function formatDay(day: Day): string {
  const { year, month, date } = civilDate(day);
  return `${String(year).padStart(4, "0")}-${twoDigits(month)}-${twoDigits(date)}`;
}

export function twoDigits(number: number): string {
  return String(number).padStart(2, "0");
}

/** As `parseDay`, but it throws a Refusal that says what is wrong. */
export function readDay(text: string): Day {
  const day = parseDay(text);
  if (day !== undefined) return day;
  const [, year, month = 0] = ISO_DATE.exec(text)?.map(Number) ?? [];
  if (year !== undefined) {
    const name = MONTHS[month - 1];
    const fix = name ? `${name} ${year} has ${daysInMonth(year, month)} days.` : "Write the month before the day.";
    throw new Refusal(`the date ${text} does not exist`, { fix });
  }
  const [, one = "", other = "", inYear = ""] = /^(\d\d?)[/.-](\d\d?)[/.-](\d{4})$/.exec(text) ?? [];
  const [a, b] = [twoDigits(Number(one)), twoDigits(Number(other))];
  const readings = [...new Set([`${inYear}-${a}-${b}`, `${inYear}-${b}-${a}`])].filter(
    (reading) => parseDay(reading) !== undefined,
  );
  const fix = `Write ${readings.length > 0 ? readings.join(" or ") : "it as year-month-day, such as 2027-03-04"}.`;
  throw new Refusal(readings.length > 1 ? `the date ${text} can be read in two ways` : `"${text}" is not a date`, {
    fix,
  });
}

export function checkDay(text: string, place: Place): void {
  place.attempt(() => readDay(text));
}
