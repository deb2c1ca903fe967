import { Refusal, toList } from "../../definitions/index.js";
import { type Day, civilDate, dayOf, parseDay, weekDayOf } from "../day.js";
import { yearOf } from "./civil.js";
import { type Entry, type Observed, type Span, UNNAMED, isSpan } from "./entry.js";
import { type HolidayItem, type HolidaysValue, itemsOf } from "./schema.js";
import { yearlyOf } from "./yearly.js";

export interface Holidays {
  /** The name of the holiday on that day. */
  on(day: Day): string | undefined;
  /** Set if holidays are listed date by date: after this day some are missing. */
  readonly listedUntil?: Day;
}

interface Group {
  readonly item: HolidayItem;
  readonly entries: readonly Entry[];
  readonly except: ReadonlySet<Day | undefined>;
}

const SUNDAY = 6;
/** How far an observed day is looked for. */
const REACH = 31;
/** How far a holiday can move from one year to the next. */
const DRIFT = 62;

/** Items that `checkHolidays` refuses give no day. */
export function compileHolidays(value: HolidaysValue | undefined, isWeekend: (day: Day) => boolean): Holidays {
  const groups = itemsOf(value).map((item) => ({
    item,
    entries: entriesOf(item),
    except: new Set(toList(item.except).map((text) => parseDay(text))),
  }));
  const years = new Map<number, Map<Day, string>>();
  return {
    listedUntil: listedUntil(groups),
    on(day) {
      const year = yearOf(day);
      if (!years.has(year)) years.set(year, holidaysAround(year, groups, isWeekend));
      return years.get(year)?.get(day);
    },
  };
}

function entriesOf(item: HolidayItem): readonly Entry[] {
  if (item.file !== undefined || item.country !== undefined) return item.entries ?? [];
  const [first, last] = [parseDay(item.date ?? item.from ?? ""), parseDay(item.date ?? item.to ?? "")];
  if (first !== undefined && last !== undefined) return [{ name: item.name ?? UNNAMED, first, last }];
  try {
    return [yearlyOf(item)];
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** Right for the days of `year`. An observed day can come from the year before or after. */
function holidaysAround(year: number, groups: readonly Group[], isWeekend: (day: Day) => boolean): Map<Day, string> {
  const [from, to] = [dayOf(year, 1, 1) - 2 * REACH, dayOf(year, 12, 31) + 2 * REACH];
  const names = new Map<Day, string>();
  const moving: { day: Day; name: string; observed: Observed }[] = [];
  for (const { entries, except } of groups) {
    for (const entry of entries) {
      const spans = isSpan(entry) ? [entry] : [year - 1, year, year + 1].flatMap((each) => entry.spansOf(each));
      for (const { name, first, last } of spans) {
        for (let day = Math.max(first, from); day <= Math.min(last, to); day++) {
          if (except.has(day)) continue;
          if (!names.has(day)) names.set(day, name);
          if (!isSpan(entry) && entry.observed && isWeekend(day)) moving.push({ day, name, observed: entry.observed });
        }
      }
    }
  }
  // Only once every holiday has its own day, so that Christmas on a Sunday passes over Boxing Day.
  for (const { day, name, observed } of moving.sort((a, b) => a.day - b.day)) {
    const step = directionOf(day, observed, isWeekend);
    for (let other = day + step; step !== 0 && Math.abs(other - day) <= REACH; other += step) {
      if (isWeekend(other) || names.has(other)) continue;
      names.set(other, `${name} (observed)`);
      break;
    }
  }
  return names;
}

function directionOf(day: Day, observed: Observed, isWeekend: (day: Day) => boolean): number {
  if (observed === "sunday") return weekDayOf(day) === SUNDAY ? 1 : 0;
  if (observed !== "nearest") return observed === "next" ? 1 : -1;
  for (let distance = 1; distance < 7; distance++) {
    if (!isWeekend(day + distance)) return 1;
    if (!isWeekend(day - distance)) return -1;
  }
  return 0;
}

/** Beside rules that never end, a date in the document is a one-off, unless its name comes back in another year. */
function listedUntil(groups: readonly Group[]): Day | undefined {
  const entriesWhere = (test: (item: HolidayItem) => boolean): Entry[] =>
    groups.filter(({ item }) => test(item)).flatMap(({ entries }) => entries);
  const ofFiles = entriesWhere(({ file }) => file !== undefined);
  const ofCountries = entriesWhere(({ country }) => country !== undefined);
  const written = entriesWhere(({ file, country }) => (file ?? country) === undefined);
  const hasRules =
    ofCountries.length > 0 || [...written, ...ofFiles].some((entry) => !isSpan(entry) && entry.lastYear === undefined);
  const listed = hasRules
    ? [...recurring(written.filter(isSpan)), ...ofFiles.filter(isSpan)]
    : [...written, ...ofFiles];
  const ends = [listed, ofCountries].filter(({ length }) => length > 0).map(endOfList);
  return ends.length > 0 ? Math.min(...ends) : undefined;
}

/** A list covers its last year, unless it breaks off in it: many end with the next New Year's Day, or with a fiscal year. */
function endOfList(entries: readonly Entry[]): Day {
  const endOf = (entry: Entry): Day => (isSpan(entry) ? entry.last : dayOf(entry.lastYear ?? 0, 12, 31));
  const last = entries.reduce((latest, entry) => Math.max(latest, endOf(entry)), -Infinity);
  const { year, month } = civilDate(last);
  const breaksOff = entries.some(
    (each) => isSpan(each) && yearOf(each.first) < year && each.first + 365 > last + DRIFT,
  );
  return breaksOff ? dayOf(year, month + 1, 0) : dayOf(year, 12, 31);
}

function recurring(spans: readonly Span[]): Span[] {
  const yearByName = new Map(spans.map(({ name, first }) => [name, yearOf(first)]));
  const names = new Set(
    spans.filter(({ name, first }) => yearByName.get(name) !== yearOf(first)).map(({ name }) => name),
  );
  return spans.filter(({ name }) => names.has(name));
}
