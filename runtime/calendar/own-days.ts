// The days that a rule's own day keys choose, before anything is included, confirmed or excluded.
import { Refusal, listWords, toList } from "../definitions/index.js";
import { daysOfArithmetic, readArithmetic } from "./arithmetic.js";
import { type Calendar, NO_CALENDAR } from "./calendar.js";
import { readCron } from "./cron.js";
import { compileDates } from "./dates.js";
import { type DayList, compileList } from "./day-list.js";
import { type Day, MONTHS, formatDay, readDay } from "./day.js";
import { type Days, allOf, anyOf, daysWhere, remembered, unless } from "./days.js";
import { Reckoning, type Unit } from "./reckoning.js";
import { REPEAT_UNITS, type RepeatDefinition, type Rule } from "./schema.js";
import { MONTH_SCALE, WEEK_DAY_SCALE, readSeries, readValue } from "./series.js";
import { type ListKey, readTokens } from "./tokens.js";
import { amount } from "./words.js";

export interface OwnDays {
  /** Undefined if it has no day keys. */
  readonly days: Days | undefined;
  readonly isTakenOut: (day: Day) => boolean;
}

export type CalendarLookup = (names: string | readonly string[] | undefined) => Calendar;

export const LIST_KEYS: readonly ListKey[] = ["weekDays", "monthDays"];

export function calendarNamesFor(key: ListKey, rule: Rule): Rule["calendar"] {
  return rule[`${key}Calendar`] ?? rule.calendar;
}

export function compileOwnDays(rule: Rule, calendarOf: CalendarLookup): OwnDays {
  const { months, dates, repeat, custom, cron, fiscal, clamp = false } = rule;
  const weekStart = rule.weekStart === undefined ? undefined : readValue(rule.weekStart, WEEK_DAY_SCALE);
  const reckoning = new Reckoning(weekStart, fiscal);
  const calendar = calendarOf(rule.calendar);
  const lists = LIST_KEYS.flatMap((key): DayList[] => {
    const context = { key, calendar: calendarOf(calendarNamesFor(key, rule)), reckoning, clamp };
    const written = rule[key];
    if (written === undefined)
      return rule[`${key}Calendar`] ? [{ chosen: context.calendar.working, takenOut: [] }] : [];
    const tokens = toList(written).flatMap((text) => readTokens(text, key, reckoning.isFiscal));
    return [compileList(tokens, context)];
  });
  const hasCronDay = cron === undefined ? undefined : readCron(cron).hasDay;
  const namesDays = [rule.weekDays, rule.monthDays, dates, custom, hasCronDay].some((key) => key !== undefined);

  // The cheapest tests come first.
  const sets: Days[] = [];
  if (dates !== undefined) {
    const listed = compileDates(dates);
    sets.push(daysWhere(listed.has, "among the rule's dates", listed));
  }
  if (months !== undefined) sets.push(daysInMonths(months, reckoning));
  if (repeat) sets.push(daysOfRepeat(repeat, reckoning, { isWhole: namesDays, clamp }));
  if (hasCronDay) sets.push(daysWhere(hasCronDay, `a day of the cron expression "${cron ?? ""}"`));
  if (custom !== undefined) {
    const context = { calendar, fiscal, weekStart };
    sets.push(anyOf(toList(custom).map((text) => daysOfArithmetic(readArithmetic(text), context))));
  }
  const chosen = lists.map((list) => list.chosen);
  if (lists.length > 0) sets.push(rule.match === "any" ? anyOf(chosen) : allOf(chosen));
  // A list that uses the calendar decides for itself whether its days must be working days.
  const isUsedByList = LIST_KEYS.some((key) => rule[key] !== undefined && rule[`${key}Calendar`] === undefined);
  if (calendar !== NO_CALENDAR && !isUsedByList) sets.push(calendar.working);

  const takenOut = lists.flatMap((list) => list.takenOut);
  const isTakenOut = (day: Day): boolean => takenOut.some((days) => days.has(day));
  const reason = (day: Day): string[] =>
    takenOut.filter((days) => days.has(day)).flatMap((days) => [...days.why(day), "That takes the day out."]);
  return { days: sets.length > 0 ? remembered(unless(allOf(sets), isTakenOut, reason)) : undefined, isTakenOut };
}

export function readMonths(months: NonNullable<Rule["months"]>): number[] {
  return toList(months).flatMap((text) => readSeries(text, MONTH_SCALE));
}

function daysInMonths(written: NonNullable<Rule["months"]>, reckoning: Reckoning): Days {
  const months = readMonths(written);
  const names = months.map((month) => (reckoning.isFiscal ? String(month) : (MONTHS[month - 1] as string)));
  const words = `in ${reckoning.isFiscal ? "fiscal month " : ""}${listWords(names, "or")}`;
  return daysWhere((day) => months.includes(reckoning.monthOf(day)), words);
}

export function readRepeat(repeat: RepeatDefinition): { unit: Unit; step: number } {
  const [key, other] = REPEAT_UNITS.filter((each) => repeat[each] !== undefined);
  if (!key || other) throw new Refusal(`"repeat" needs exactly one of ${listWords(REPEAT_UNITS, "or")}`);
  return { unit: key.slice(0, -1) as Unit, step: repeat[key] as number };
}

/** If `isWhole`, each day of its periods; or else the one in each that is like its start. */
function daysOfRepeat(
  repeat: RepeatDefinition,
  reckoning: Reckoning,
  { isWhole, clamp }: { isWhole: boolean; clamp: boolean },
): Days {
  const { unit, step } = readRepeat(repeat);
  const start = readDay(repeat.start);
  const periodsTo = (each: Unit, day: Day): number => reckoning.indexOf(each, day) - reckoning.indexOf(each, start);
  const offsetOf = (day: Day): number => day - reckoning.around("month", day).first;

  function isLikeStart(day: Day): boolean {
    if (unit === "day" || unit === "week") return unit === "day" || (day - start) % 7 === 0;
    const months = periodsTo("month", day);
    if (months % { month: 1, quarter: 3, year: 12 }[unit] !== 0) return false;
    return clamp ? reckoning.addMonths(start, months) === day : offsetOf(day) === offsetOf(start);
  }
  const words = `the repeat of every ${amount(step, reckoning.nameOf(unit))} from ${formatDay(start)}`;
  return daysWhere(
    (day) => day >= start && periodsTo(unit, day) % step === 0 && (isWhole || isLikeStart(day)),
    isWhole && unit !== "day" ? `in a ${reckoning.nameOf(unit)} of ${words}` : `a day of ${words}`,
    { first: start, last: Infinity },
  );
}
