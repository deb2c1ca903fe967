// What the readers of holidays ask of days, beyond the calendar's own arithmetic.
import { type Day, MONTHS, WEEK_DAYS, civilDate, dayOf, daysInMonth, indexOfName, modulo, weekDayOf } from "../day.js";

export function existingDay(year: number, month: number, date: number): Day | undefined {
  const exists = month >= 1 && month <= 12 && date >= 1 && date <= daysInMonth(year, month);
  return exists ? dayOf(year, month, date) : undefined;
}

export function yearOf(day: Day): number {
  return civilDate(day).year;
}

export function onOrAfter(day: Day, weekday: number): Day {
  return day + modulo(weekday - weekDayOf(day), 7);
}

export function onOrBefore(day: Day, weekday: number): Day {
  return onOrAfter(day - 6, weekday);
}

/** The nth such weekday from `first` to `last`, if there is one. A negative n counts from the end. */
export function nthWeekday(first: Day, last: Day, weekday: number, n: number): Day | undefined {
  const day = n > 0 ? onOrAfter(first, weekday) + (n - 1) * 7 : onOrBefore(last, weekday) + (n + 1) * 7;
  return day >= first && day <= last ? day : undefined;
}

/** From 1. */
export function monthNamed(word: string): number | undefined {
  const index = indexOfName(word, MONTHS);
  return index === undefined ? undefined : index + 1;
}

export function weekdayNamed(word: string): number | undefined {
  return indexOfName(word, WEEK_DAYS);
}
