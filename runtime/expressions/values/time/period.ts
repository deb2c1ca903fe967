import type { Temporal } from "temporal-polyfill";
import { type Moment, withinYears } from "./moment.js";

/** A run of whole days, from `first` up to but not including `next`. */
export interface Period {
  readonly first: Temporal.PlainDate;
  readonly next: Temporal.PlainDate;
  readonly zone: string;
}

export function dayOf(moment: Moment): Period {
  const first = moment.toPlainDate();
  return { first, next: first.add({ days: 1 }), zone: moment.timeZoneId };
}

/** The month, quarter or year, by its `length` in months, that holds `moment` when a year opens in `firstMonth`. */
export function monthsOf(moment: Moment, length: 1 | 3 | 12, firstMonth = 1): Period {
  const months = monthsIntoYear(moment, firstMonth) % length;
  const first = moment.toPlainDate().with({ day: 1 }).subtract({ months });
  return { first, next: first.add({ months: length }), zone: moment.timeZoneId };
}

export function quarterNumber(moment: Moment, firstMonth: number): number {
  return Math.floor(monthsIntoYear(moment, firstMonth) / 3) + 1;
}

/** The first instant, which is not 00:00 where the clocks skip midnight. */
export function startOf({ first, zone }: Period): Moment {
  return withinYears(() => first.toZonedDateTime(zone));
}

/** The last whole second, counted back from the next period because 23:59:59 can be skipped or occur twice. */
export function endOf({ next, zone }: Period): Moment {
  return withinYears(() => next.toZonedDateTime(zone).subtract({ seconds: 1 }));
}

function monthsIntoYear(moment: Moment, firstMonth: number): number {
  return (moment.month - firstMonth + 12) % 12;
}
