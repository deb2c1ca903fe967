// Which days are working days, and counting in them.
import { listWords, toList } from "../definitions/index.js";
import { type DateItem, type Dates, compileDates } from "./dates.js";
import { type Day, type DayRange, civilDate, dayOf, formatDay, weekDayName, weekDayOf } from "./day.js";
import { type Days, UNBOUNDED, allOf, anyOf, daysWhere, hullOf, isWithin, overlapOf, remember } from "./days.js";
import { UNNAMED } from "./holidays/entry.js";
import { compileHolidays } from "./holidays/index.js";
import type { CalendarDefinition, DatesDefinition, NamedPeriodDefinition } from "./schema.js";
import { WEEK_DAY_SCALE, YEAR_SCALE, readSeries } from "./series.js";

export interface Period extends Dates {
  readonly name: string;
}

/** The last day that a calendar has dates for, and what it lacks after that. */
export interface CalendarEnd {
  readonly day: Day;
  readonly lacks: "holidays" | "working days";
}

interface Facts {
  readonly names: readonly string[];
  readonly working: Days;
  readonly holidays: Days;
  readonly periods: readonly Period[];
  readonly covers: (day: Day) => boolean;
  readonly end?: CalendarEnd;
}

/** A search for a working day gives up after this many days without one. */
const LONGEST_CLOSURE = 400;

export class Calendar {
  /** Several, if it joins calendars. None, if every day is a working day. */
  readonly names: readonly string[];
  readonly working: Days;
  /** Those that fall on no weekend and are no extra working days. */
  readonly holidays: Days;
  readonly periods: readonly Period[];
  /** False outside its years. It has no working day there, and no day is moved from or across there. */
  readonly covers: (day: Day) => boolean;
  /** Undefined if its rules go on for ever. */
  readonly end: CalendarEnd | undefined;

  constructor(facts: Facts) {
    this.names = facts.names;
    this.working = facts.working;
    this.holidays = facts.holidays;
    this.periods = facts.periods;
    this.covers = facts.covers;
    this.end = facts.end;
  }

  /** Such as `the calendar "bank"`. */
  get title(): string {
    return titleOf(this.names);
  }

  isWorkingDay(day: Day): boolean {
    return this.working.has(day);
  }

  /** The working day that is `count` of them after `day`, or before it if `count` is negative. */
  addWorkingDays(day: Day, count: number): Day | undefined {
    const { reached, isComplete } = this.#walk(day, count);
    return isComplete ? reached : undefined;
  }

  /** `day` if it is a working day, or else the nearest one in that direction. */
  roll(day: Day, direction: 1 | -1): Day | undefined {
    return this.isWorkingDay(day) ? day : this.addWorkingDays(day, direction);
  }

  /** `range` with `count` more working days at each end, as far as there are any. Only those that `counts` count. */
  widen({ first, last }: DayRange, count: number, counts?: (day: Day) => boolean): DayRange {
    const reach = (day: Day, by: number): Day => (Number.isFinite(day) ? this.#walk(day, by, counts).reached : day);
    return { first: reach(first, -count), last: reach(last, count) };
  }

  #walk(day: Day, count: number, counts?: (day: Day) => boolean): { reached: Day; isComplete: boolean } {
    let [reached, left, idle] = [day, Math.abs(count), 0];
    while (left > 0 && idle < LONGEST_CLOSURE && this.covers(reached)) {
      reached += Math.sign(count);
      idle++;
      if (!this.working.has(reached) || counts?.(reached) === false) continue;
      left--;
      idle = 0;
    }
    return { reached, isComplete: left === 0 };
  }
}

function titleOf(names: readonly string[]): string {
  const quoted = names.map((name) => `"${name}"`);
  return `the calendar${names.length > 1 ? "s" : ""} ${listWords(quoted, "and")}`;
}

/** Where none is named, every day is a working day. */
export const NO_CALENDAR = new Calendar({
  names: [],
  working: { ...UNBOUNDED, has: () => true, why: () => [] },
  holidays: daysWhere(() => false, "a holiday"),
  periods: [],
  covers: () => true,
});

/** Its working days are those that are working days in each. */
export function joinCalendars(calendars: readonly Calendar[]): Calendar {
  if (calendars.length < 2) return calendars[0] ?? NO_CALENDAR;
  const names = calendars.flatMap((calendar) => calendar.names);
  return new Calendar({
    names,
    working: allOf(calendars.map(({ working }) => working)),
    holidays: anyOf(calendars.map(({ holidays }) => holidays)),
    periods: calendars.flatMap(({ periods }) => periods),
    covers: (day) => calendars.every(({ covers }) => covers(day)),
  });
}

export function datesOfPeriod({ from, to, days }: NamedPeriodDefinition): readonly DateItem[] {
  return from !== undefined && to !== undefined ? [{ from, to }] : toList<DateItem>(days);
}

/** `scheduled` are the days of its `schedule`. */
export function compileCalendar(name: string, definition: CalendarDefinition, scheduled?: Days): Calendar {
  const title = titleOf([name]);
  const weekend = new Set(
    toList(definition.weekend ?? (scheduled ? [] : "sat-sun")).flatMap((text) => readSeries(text, WEEK_DAY_SCALE)),
  );
  const isWeekend = (day: Day): boolean => weekend.has(weekDayOf(day));
  const holidays = compileHolidays(definition.holidays, isWeekend);
  const extra = compileDates(definition.extraDays);
  const periods = toList(definition.periods).map((each) => ({ name: each.name, ...compileDates(datesOfPeriod(each)) }));
  const items = listedItems(definition.workingDays ?? definition.periods?.flatMap(datesOfPeriod));
  const years = yearsOf(definition, items && hullOf([items.all, extra]));

  /** Why it is no working day. */
  function obstacleOn(day: Day): string | undefined {
    if (!years.has(day)) return `it does not list the year ${civilDate(day).year}`;
    if (extra.has(day)) return undefined;
    if (items && !items.all.has(day)) return periods.length > 0 ? "it is in no period" : "it is not listed";
    if (scheduled && !scheduled.has(day)) return "its schedule does not choose it";
    const holiday = holidays.on(day);
    if (holiday !== undefined) return `it is ${describeHoliday(holiday)}`;
    return isWeekend(day) && !items?.single.has(day) ? `it is a ${weekDayName(day)}` : undefined;
  }
  const isHoliday = (day: Day): boolean =>
    years.has(day) && !isWeekend(day) && !extra.has(day) && holidays.on(day) !== undefined;

  // With `years`, its author vouches that the dates of those years are complete.
  const isVouchedFor = definition.years !== undefined;
  const lastWorkingDay = isVouchedFor ? years.last : hullOf([items?.all ?? scheduled ?? UNBOUNDED, extra]).last;
  const lastHoliday = isVouchedFor ? Infinity : (holidays.listedUntil ?? Infinity);
  return new Calendar({
    names: [name],
    periods,
    covers: years.has,
    end: endOf(lastWorkingDay, lastHoliday),
    working: {
      ...overlapOf([years, hullOf([scheduled ?? UNBOUNDED, extra])]),
      has: remember((day) => obstacleOn(day) === undefined),
      why(day) {
        const obstacle = obstacleOn(day);
        const verdict = obstacle === undefined ? `a working day in ${title}` : `not a working day in ${title}`;
        return [`${formatDay(day)} is ${verdict}${obstacle === undefined ? "" : `: ${obstacle}`}.`];
      },
    },
    holidays: {
      ...overlapOf([years]),
      has: remember(isHoliday),
      why(day) {
        const what = isHoliday(day) ? describeHoliday(holidays.on(day) ?? UNNAMED) : "no holiday on a working day";
        return [`${formatDay(day)} is ${what} in ${title}.`];
      },
    },
  });
}

function endOf(lastWorkingDay: Day, lastHoliday: Day): CalendarEnd | undefined {
  if (lastHoliday < lastWorkingDay) return { day: lastHoliday, lacks: "holidays" };
  return Number.isFinite(lastWorkingDay) ? { day: lastWorkingDay, lacks: "working days" } : undefined;
}

function describeHoliday(name: string): string {
  return name === UNNAMED ? name : `a holiday (${name})`;
}

/** A date that is listed on its own counts also at the weekend. */
function listedItems(definition: DatesDefinition | undefined): { all: Dates; single: Dates } | undefined {
  if (definition === undefined) return undefined;
  const items = toList<DateItem>(definition);
  return { all: compileDates(items), single: compileDates(items.filter((item) => typeof item === "string")) };
}

function yearsOf({ years }: CalendarDefinition, listed: DayRange | undefined): Dates {
  if (years !== undefined) {
    const numbers = toList(years).flatMap((text) => readSeries(text, YEAR_SCALE));
    return compileDates(numbers.map((year) => ({ from: `${year}-01-01`, to: `${year}-12-31` })));
  }
  if (!listed || !Number.isFinite(listed.first)) return { ...UNBOUNDED, has: () => true };
  const range = { first: dayOf(civilDate(listed.first).year, 1, 1), last: dayOf(civilDate(listed.last).year, 12, 31) };
  return { ...range, has: (day) => isWithin(day, range) };
}
