// The days of an iCalendar RRULE.
import { Refusal } from "../../definitions/index.js";
import { type Day, civilDate, dayOf, weekDayOf } from "../day.js";
import { existingDay, nthWeekday, onOrBefore, yearOf } from "./civil.js";

export interface Recurrence {
  daysOf(year: number): Day[];
  /** Undefined if it goes on for ever. */
  readonly last?: Day;
}

const WEEKDAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
const PARTS = ["FREQ", "INTERVAL", "COUNT", "UNTIL", "BYMONTH", "BYMONTHDAY", "BYDAY", "BYSETPOS", "WKST"];
/** A COUNT that lasts longer is as good as none. */
const MOST_YEARS = 200;

/** Throws a Refusal. */
export function parseRecurrence(text: string, start: Day, readUntil: (moment: string) => Day): Recurrence {
  const rule = new Rule(text, start);
  const until = rule.parts.get("UNTIL");
  const [count] = rule.numbers("COUNT", 1, Infinity);
  const all = (year: number): Day[] => {
    const days = year < yearOf(start) ? [] : rule.daysOf(year).filter((day) => day > start);
    return year === yearOf(start) ? [start, ...days] : days;
  };
  const last = until ? readUntil(until) : count && lastOf(count, yearOf(start), all);
  return { last, daysOf: (year) => all(year).filter((day) => day <= (last ?? day)) };
}

function lastOf(count: number, firstYear: number, daysOf: (year: number) => Day[]): Day | undefined {
  for (let year = firstYear, left = count; year < firstYear + MOST_YEARS; year++) {
    const days = daysOf(year);
    if (left <= days.length) return days[left - 1];
    left -= days.length;
  }
  return undefined;
}

class Rule {
  readonly parts: ReadonlyMap<string, string>;
  readonly #start: Day;
  readonly #frequency: string;
  readonly #interval: number;
  readonly #months: number[];
  readonly #dates: number[];
  readonly #weekdays: { weekday: number; n: number }[];
  readonly #positions: number[];

  constructor(text: string, start: Day) {
    const pairs = text.toUpperCase().split(";").filter(Boolean);
    this.parts = new Map(pairs.map((pair) => [pair.replace(/=.*/, "").trim(), pair.replace(/^[^=]*=?/, "").trim()]));
    this.#start = start;
    this.#frequency = this.parts.get("FREQ") ?? "";
    const isLong = /^(YEARLY|MONTHLY)$/.test(this.#frequency);
    if (!isLong && !/^(WEEKLY|DAILY)$/.test(this.#frequency)) throw this.#unread("FREQ");
    for (const part of this.parts.keys())
      if (!PARTS.includes(part) || (part === "BYSETPOS" && !isLong)) throw this.#unread(part);
    [this.#interval = 1] = this.numbers("INTERVAL", 1, 1000);
    this.#months = this.numbers("BYMONTH", 1, 12);
    this.#dates = this.numbers("BYMONTHDAY", -31, 31);
    this.#positions = this.numbers("BYSETPOS", -366, 366);
    this.#weekdays = this.#list("BYDAY").map((each) => {
      const [, n = "0", name = ""] = /^([+-]?\d{1,2})?([A-Z]{2})$/.exec(each) ?? [];
      if (!WEEKDAYS.includes(name)) throw this.#unread("BYDAY");
      return { weekday: WEEKDAYS.indexOf(name), n: Number(n) };
    });
    // What the rule does not say, its first day does.
    if (this.#dates.length + this.#weekdays.length > 0) return;
    if (isLong) this.#dates = [civilDate(start).date];
    if (this.#frequency === "YEARLY" && this.#months.length === 0) this.#months = [civilDate(start).month];
    if (this.#frequency === "WEEKLY") this.#weekdays = [{ weekday: weekDayOf(start), n: 0 }];
  }

  numbers(part: string, least: number, most: number): number[] {
    const numbers = this.#list(part).map(Number);
    if (numbers.every((each) => Number.isInteger(each) && each !== 0 && each >= least && each <= most)) return numbers;
    throw this.#unread(part);
  }

  daysOf(year: number): Day[] {
    const months = Array.from({ length: 12 }, (_, index) => index + 1)
      .filter((month) => this.#months.length === 0 || this.#months.includes(month))
      .map((month) => this.#daysIn(year, month));
    const periods = this.#frequency === "MONTHLY" ? months : [months.flat()];
    const isPicked = (index: number, { length }: Day[]): boolean =>
      this.#positions.length === 0 || this.#positions.includes(index + 1) || this.#positions.includes(index - length);
    return periods
      .flatMap((days) => days.filter((_, index) => isPicked(index, days)))
      .filter((day) => (this.#periodOf(day) - this.#periodOf(this.#start)) % this.#interval === 0);
  }

  #daysIn(year: number, month: number): Day[] {
    const [first, last] = [dayOf(year, month, 1), dayOf(year, month + 1, 0)];
    const countsInYear = this.#frequency === "YEARLY" && this.#months.length === 0;
    const [from, to] = countsInYear ? [dayOf(year, 1, 1), dayOf(year, 12, 31)] : [first, last];
    const dates = this.#dates.map((date) => (date > 0 ? existingDay(year, month, date) : last + date + 1));
    const isWeekday = (day: Day): boolean =>
      this.#weekdays.some(({ weekday, n }) =>
        n === 0 ? weekDayOf(day) === weekday : nthWeekday(from, to, weekday, n) === day,
      );
    return Array.from({ length: last - first + 1 }, (_, index) => first + index).filter(
      (day) => (dates.length === 0 || dates.includes(day)) && (this.#weekdays.length === 0 || isWeekday(day)),
    );
  }

  #periodOf(day: Day): number {
    if (this.#frequency === "DAILY") return day;
    if (this.#frequency === "WEEKLY")
      return Math.floor(onOrBefore(day, Math.max(0, WEEKDAYS.indexOf(this.parts.get("WKST") ?? ""))) / 7);
    const { year, month } = civilDate(day);
    return this.#frequency === "YEARLY" ? year : year * 12 + month;
  }

  #list(part: string): string[] {
    return [...new Set(this.parts.get(part)?.split(","))];
  }

  #unread(part: string): Refusal {
    return new Refusal(`a rule with ${part}=${this.parts.get(part) ?? ""} cannot be used for holidays`, {
      fix: "List the days as events of their own.",
      culprit: part,
    });
  }
}
