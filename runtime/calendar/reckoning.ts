// Where weeks, months, quarters and years begin: by the common calendar, or by a fiscal one.
import { Refusal } from "../definitions/index.js";
import { readYearlyDate } from "./dates.js";
import { type Day, type DayRange, civilDate, dayOf, modulo, readDay, weekDayOf } from "./day.js";
import type { FiscalDefinition } from "./schema.js";

export type Unit = "day" | "week" | "month" | "quarter" | "year";

const MONTHS_IN = { month: 1, quarter: 3, year: 12 } as const;

/** Numbers all months in order, so that each year starts with a multiple of 12. */
interface Months {
  indexOf(day: Day): number;
  startOf(index: number): Day;
}

export class Reckoning {
  readonly isFiscal: boolean;
  readonly #months: Months;
  /** A day on which a week starts. */
  readonly #weekStart: Day;

  /** `weekStart` is 0 for Monday. A fiscal year of weeks has its own. */
  constructor(weekStart?: number, fiscal?: FiscalDefinition) {
    this.isFiscal = fiscal !== undefined;
    this.#months = fiscal ? fiscalMonths(fiscal) : monthsFrom(1, 1);
    this.#weekStart = (weekStart ?? (fiscal?.weeks ? weekDayOf(readDay(fiscal.start)) : 0)) - weekDayOf(0);
  }

  /** The running number of the period that holds `day`. */
  indexOf(unit: Unit, day: Day): number {
    if (unit === "day") return day;
    if (unit === "week") return Math.floor((day - this.#weekStart) / 7);
    return Math.floor(this.#months.indexOf(day) / MONTHS_IN[unit]);
  }

  startOf(unit: Unit, index: number): Day {
    if (unit === "day") return index;
    return unit === "week" ? this.#weekStart + index * 7 : this.#months.startOf(index * MONTHS_IN[unit]);
  }

  /** The period that holds `day`, or the one so many `later`. */
  around(unit: Unit, day: Day, later = 0): DayRange {
    const index = this.indexOf(unit, day) + later;
    return { first: this.startOf(unit, index), last: this.startOf(unit, index + 1) - 1 };
  }

  /** From 1 to 12. */
  monthOf(day: Day): number {
    return modulo(this.#months.indexOf(day), 12) + 1;
  }

  /** The same day of another month, or that month's last. */
  addMonths(day: Day, months: number): Day {
    const { first, last } = this.around("month", day, months);
    return Math.min(first + day - this.around("month", day).first, last);
  }

  /** Such as "month" or "fiscal month". */
  nameOf(unit: Unit): string {
    return this.isFiscal && unit in MONTHS_IN ? `fiscal ${unit}` : unit;
  }
}

function monthsFrom(firstMonth: number, firstDate: number): Months {
  return {
    indexOf(day) {
      const { year, month, date } = civilDate(day);
      return year * 12 + month - firstMonth - (date < firstDate ? 1 : 0);
    },
    startOf: (index) => dayOf(0, firstMonth + index, firstDate),
  };
}

function fiscalMonths({ start, weeks, nearest }: FiscalDefinition): Months {
  const first = readDay(start);
  const { year, month, date } = civilDate(first);
  if (weeks !== undefined) {
    const anchor = nearest === undefined ? month * 100 + date : readYearlyDate(nearest);
    // The week day of `start` that is nearest to the anchor. So now and then a year has 53 weeks.
    const yearStart = (each: number): Day => {
      const earliest = dayOf(each, Math.floor(anchor / 100), anchor % 100) - 3;
      return earliest + modulo(first - earliest, 7);
    };
    if ([year - 1, year, year + 1].some((each) => yearStart(each) === first)) return monthsOfWeeks(weeks, yearStart);
    throw new Refusal(`${start} is more than three days from ${nearest ?? ""}, so no fiscal year starts on it`);
  }
  if (nearest !== undefined) throw new Refusal('"nearest" needs "weeks"');
  if (date <= 28) return monthsFrom(month, date);
  throw new Refusal(`fiscal months cannot start on day ${date}, which some months lack`, {
    fix: "For a year of whole weeks, add weeks: 4-4-5.",
  });
}

function monthsOfWeeks(pattern: string, yearStart: (year: number) => Day): Months {
  const [one = 0, two = 0] = pattern.split("-").map(Number);
  const startOf = (index: number): Day => {
    const month = modulo(index, 12);
    const weeksBefore = Math.floor(month / 3) * 13 + ([0, one, one + two][month % 3] as number);
    return yearStart(Math.floor(index / 12)) + weeksBefore * 7;
  };
  return {
    startOf,
    indexOf(day) {
      let index = Math.floor((day - yearStart(0)) / (365.2425 / 12));
      while (startOf(index) > day) index--;
      while (startOf(index + 1) <= day) index++;
      return index;
    },
  };
}
