// All that can be wrong with a schedule or a calendar by itself, each at its place.
import { type Place, toList } from "../definitions/index.js";
import { readMoment, readSpan } from "./activity.js";
import { daysOfArithmetic, readArithmetic } from "./arithmetic.js";
import { datesOfPeriod } from "./calendar.js";
import { readCron } from "./cron.js";
import { type DateItem, compileDates, readDates } from "./dates.js";
import { readDay } from "./day.js";
import { checkHolidays } from "./holidays/index.js";
import { LIST_KEYS, calendarNamesFor, readRepeat } from "./own-days.js";
import { Reckoning } from "./reckoning.js";
import { type Path, itemsOf } from "./references.js";
import {
  type CalendarDefinition,
  MOST_SHIFT,
  type NamedPeriodDefinition,
  type Rule,
  type ScheduleDefinition,
  type ScheduleValue,
  scheduleKeys,
} from "./schema.js";
import { HOUR_SCALE, MINUTE_SCALE, MONTH_SCALE, WEEK_DAY_SCALE, YEAR_SCALE, readSeries } from "./series.js";
import { readTime } from "./time.js";
import { compileTimes, readTimes } from "./times.js";
import { readTokens } from "./tokens.js";
import { type PlacedToken, warnOfLostDays, warnOfMisreadings } from "./pitfalls.js";
import { checkZone } from "./zone.js";

/** `place` is that of the value. */
export function checkSchedule(value: ScheduleValue, place: Place): void {
  for (const [item, path] of itemsOf<string | Rule>(value)) {
    if (typeof item !== "string") checkRule(item, place.at(...path));
    else if (/^[\d*]\S*( \S+){4,5}$/.test(item))
      place.at(...path).error("this is read as the name of a schedule", { fix: `Write { cron: "${item}" }.` });
  }
}

export function checkScheduleDefinition(definition: ScheduleDefinition, place: Place): void {
  const { rules, zone } = definition;
  if (!rules) return checkRule(definition, place);
  if (zone !== undefined) checkZone(zone, place.at("zone"));
  for (const key of Object.keys(scheduleKeys) as (keyof ScheduleDefinition)[]) {
    if (definition[key] !== undefined && !["rules", "zone", "enabled"].includes(key))
      place.at(key).key.error(`"${key}" cannot go with "rules"`, { fix: "Put it in each rule that needs it." });
  }
  checkSchedule(rules, place.at("rules"));
}

export function checkCalendar(definition: CalendarDefinition, place: Place): void {
  const { weekend, holidays, workingDays, periods, schedule, extraDays, years } = definition;
  readEach(weekend, place, ["weekend"], (text) => readSeries(text, WEEK_DAY_SCALE));
  readEach(years, place, ["years"], (text) => readSeries(text, YEAR_SCALE));
  readEach<DateItem>(workingDays, place, ["workingDays"], readDates);
  readEach<DateItem>(extraDays, place, ["extraDays"], readDates);
  if (holidays !== undefined) checkHolidays(holidays, place.at("holidays"));
  if (schedule !== undefined) checkSchedule(schedule, place.at("schedule"));
  periods?.forEach((period, index) => checkPeriod(period, place.at("periods", index)));
  requireAtMostOne(definition, ["workingDays", "periods", "schedule"], place);
}

function checkPeriod(period: NamedPeriodDefinition, place: Place): void {
  const { name, from, to, days } = period;
  if (!/^[\w-]+$/.test(name)) place.at("name").error("a period's name holds only letters, digits, _ and -");
  if (days === undefined ? from === undefined || to === undefined : (from ?? to) !== undefined)
    return place.lacks('a period needs either "from" and "to", or "days"');
  const isValid = days === undefined || readEach<DateItem>(days, place, ["days"], readDates);
  const dates = isValid ? place.attempt(() => compileDates(datesOfPeriod(period))) : undefined;
  if (dates?.last === Infinity) place.error("the dates of a period need their year");
}

/** Reports each item that `read` refuses, and tells whether there was none. */
function readEach<T>(
  value: T | readonly T[] | undefined,
  place: Place,
  path: Path,
  read: (item: T) => unknown,
): boolean {
  const results = itemsOf(value, ...path).map(([item, at]) => place.at(...at).attempt(() => [read(item)]));
  return !results.includes(undefined);
}

function requireAtMostOne<T>(definition: T, keys: readonly (keyof T & string)[], place: Place): boolean {
  const [first = "", ...others] = keys.filter((key) => definition[key] !== undefined);
  for (const key of others) place.at(key).key.error(`"${key}" cannot go with "${first}"`, { fix: "Keep one." });
  return others.length === 0;
}

function checkRule(rule: Rule, place: Place): void {
  const { zone, dates, repeat, custom, fiscal, confirm } = rule;
  if (zone !== undefined) checkZone(zone, place.at("zone"));
  for (const key of [...LIST_KEYS, "months", "custom", "calendar", "include", "at", "hours", "minutes"] as const) {
    if (Array.isArray(rule[key]) && rule[key].length === 0) place.at(key).lacks(`"${key}" cannot be empty`);
  }
  const hasMonths = readEach(rule.months, place, ["months"], (text) => readSeries(text, MONTH_SCALE));
  readEach<DateItem>(dates, place, ["dates"], readDates);
  if (repeat && !place.at("repeat").node.removed) place.at("repeat").attempt(() => readRepeat(repeat));
  readEach(repeat?.start, place, ["repeat", "start"], readDay);
  const hasSoundFiscal =
    readEach(fiscal?.start, place, ["fiscal", "start"], readDay) &&
    readEach(fiscal, place, ["fiscal"], (year) => new Reckoning(0, year));
  readEach(custom, place, ["custom"], (text) => {
    const arithmetic = readArithmetic(text);
    if (hasSoundFiscal) daysOfArithmetic(arithmetic, { fiscal });
  });
  if (confirm && toList(confirm.calendar).length === 0)
    place.at("confirm", "calendar").lacks('"calendar" cannot be empty');
  if ((confirm?.shift ?? 0) > MOST_SHIFT) place.at("confirm", "shift").error(`"shift" must be ${MOST_SHIFT} or less`);
  for (const key of ["active", "inactive"] as const) {
    for (const [period, path] of itemsOf(rule[key], key)) {
      const at = place.at(...path);
      const ends = (["from", "to"] as const).map((end) =>
        readEach(period[end], at, [end], (text) => readMoment(text, 0)),
      );
      if (!ends.includes(false) && !at.node.removed) at.attempt(() => readSpan(period));
    }
  }
  checkTimes(rule, place);
  const tokens = checkLists(rule, place);
  if (hasMonths) warnOfLostDays(rule, tokens, place);
  warnOfMisreadings(rule, tokens, place);
}

function checkTimes(rule: Rule, place: Place): void {
  const { at, hours, minutes, every, cron } = rule;
  requireAtMostOne(rule, ["at", hours === undefined ? "minutes" : "hours", "every", "cron"], place);
  readEach(at, place, ["at"], readTimes);
  readEach(hours, place, ["hours"], (text) => readSeries(text, HOUR_SCALE));
  readEach(minutes, place, ["minutes"], (text) => readSeries(text, MINUTE_SCALE));
  readEach(cron, place, ["cron"], readCron);
  const ends = (["from", "to"] as const).map((key) => {
    if (rule[key] === undefined || every !== undefined) return readEach(rule[key], place, [key], readTime);
    const fix =
      'For the dates on which a rule holds, use "active". For the hours in which a job may start, use its "window".';
    place.at(key).key.error(`"${key}" goes only with "every"`, { fix });
    return false;
  });
  if (!ends.includes(false))
    readEach(every, place, ["every"], () => compileTimes({ every, from: rule.from, to: rule.to }));
}

function checkLists(rule: Rule, place: Place): PlacedToken[] {
  const tokens = LIST_KEYS.flatMap((key) =>
    itemsOf(rule[key], key).flatMap(([text, path]) => {
      const at = place.at(...path);
      const read = at.attempt(() => readTokens(text, key, rule.fiscal !== undefined)) ?? [];
      return read.map((token) => ({ ...token, place: at, calendars: toList(calendarNamesFor(key, rule)) }));
    }),
  );
  for (const { text, selector, calendars, place: at } of tokens) {
    if (selector.kind === "working" && selector.period !== undefined && calendars.length === 0)
      at.error(`${text} needs a calendar with periods`, { culprit: text, fix: 'Name one in "calendar".' });
  }
  return tokens;
}
