// The `@` functions.
import { Refusal } from "../../../definitions/index.js";
import { US_ENGLISH } from "../time/culture.js";
import { compileFormat } from "../time/format.js";
import { add, type Moment, moveTo, UNITS } from "../time/moment.js";
import { dayOf, endOf, monthsOf, quarterNumber, startOf } from "../time/period.js";
import { faultOfDay, readMoment } from "../time/read-date.js";
import { textOf, type Value } from "../value.js";
import { type Builtin, builtin, optional, type Parameter } from "./builtin.js";
import { choice, ordinal, wholeNumber } from "./parameters.js";

type Field = number | undefined;
type Fields = readonly [year: Field, month: Field, day: Field, hour: Field, minute: Field, second: Field];

const requiredDate: Parameter<Moment> = {
  name: "date",
  read: (value, { now }) => (typeof value === "string" ? readMoment(value, now.timeZoneId) : value),
};
const requiredFormat: Parameter<(moment: Moment) => Value> = {
  name: "format",
  needsQuotes: true,
  read: (value, { culture }) => compileFormat(textOf(value), culture),
};

const date: Parameter<Moment> = { ...requiredDate, fallback: ({ now }) => now };
const format: typeof requiredFormat = { ...requiredFormat, fallback: () => (moment) => moment };
const offset = wholeNumber("offset");
const unit = choice("unit", UNITS);
const weekday = ordinal("weekday", US_ENGLISH.weekdays.long);
const firstMonth = optional(ordinal("first month", US_ENGLISH.months.long), 1);
const fields = [
  optional(wholeNumber("year", 1, 9999), undefined),
  optional(wholeNumber("month", 1, 12), undefined),
  optional(wholeNumber("day", 1, 31), undefined),
  optional(wholeNumber("hour", 0, 23), undefined),
  optional(wholeNumber("minute", 0, 59), undefined),
  optional(wholeNumber("second", 0, 59), undefined),
] as const;

export const DATE_FUNCTIONS: readonly Builtin[] = [
  builtin({
    name: "@now",
    parameters: [format, optional(offset, 0), optional(unit, "day")],
    apply: ([write, count, unit], { now }) => write(add(now, count, unit)),
  }),
  builtin({
    name: "@DateAdd",
    parameters: [date, offset, unit, format],
    apply: ([date, count, unit, write]) => write(add(date, count, unit)),
  }),
  builtin({
    name: "@FormatDate",
    parameters: [requiredDate, requiredFormat],
    apply: ([date, write]) => write(date),
  }),
  builtin({
    name: "@MakeDate",
    parameters: [...fields, format],
    apply: ([year, month, day, hour, minute, second, write], { now }) =>
      write(adjust(now, [year, month, day, hour, minute, second])),
    checkLiterals: ([year, month, day]) => checkDay(year, month, day),
  }),
  builtin({
    name: "@AdjustDate",
    parameters: [date, ...fields, format],
    apply: ([date, year, month, day, hour, minute, second, write]) =>
      write(adjust(date, [year, month, day, hour, minute, second])),
    checkLiterals: ([, year, month, day]) => checkDay(year, month, day),
  }),
  builtin({
    name: "@MostRecentDay",
    parameters: [date, weekday, format],
    apply: ([date, weekday, write]) => write(add(date, -daysBetween(weekday, date.dayOfWeek), "day")),
  }),
  builtin({
    name: "@NextDay",
    parameters: [date, weekday, format],
    apply: ([date, weekday, write]) => write(add(date, daysBetween(date.dayOfWeek, weekday), "day")),
  }),
  builtin({
    name: "@QuarterNumber",
    parameters: [date, firstMonth],
    apply: ([date, firstMonth]) => String(quarterNumber(date, firstMonth)),
  }),
  ...edgeFunctions("@StartOf", startOf),
  ...edgeFunctions("@EndOf", endOf),
];

/** One end of the day, the month, the quarter and the year. */
function edgeFunctions(prefix: string, edgeOf: typeof startOf): Builtin[] {
  return [
    builtin({
      name: `${prefix}Day`,
      parameters: [date, format],
      apply: ([date, write]) => write(edgeOf(dayOf(date))),
    }),
    builtin({
      name: `${prefix}Month`,
      parameters: [date, format],
      apply: ([date, write]) => write(edgeOf(monthsOf(date, 1))),
    }),
    builtin({
      name: `${prefix}Quarter`,
      parameters: [date, firstMonth, format],
      apply: ([date, firstMonth, write]) => write(edgeOf(monthsOf(date, 3, firstMonth))),
    }),
    builtin({
      name: `${prefix}Year`,
      parameters: [date, format],
      apply: ([date, write]) => write(edgeOf(monthsOf(date, 12))),
    }),
  ];
}

function adjust(base: Moment, fields: Fields): Moment {
  const [year = base.year, month = base.month, day = base.day, hour, minute, second] = fields;
  checkDay(year, month, day);
  const fraction = second === undefined ? {} : { millisecond: 0, microsecond: 0, nanosecond: 0 };
  return moveTo(base, base.toPlainDateTime().with({ year, month, day, hour, minute, second, ...fraction }));
}

function checkDay(year: Field, month: Field, day: Field): void {
  if (month === undefined || day === undefined) return;
  const fault = faultOfDay(year, month, day);
  if (fault !== undefined) throw new Refusal(`there is no day ${day} in month ${month}`, { fix: fault });
}

function daysBetween(weekday: number, laterWeekday: number): number {
  return (laterWeekday - weekday + 7) % 7;
}
