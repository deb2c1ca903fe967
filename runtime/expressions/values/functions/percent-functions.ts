// The `%%` functions, whose arguments are words with spaces between them.
import type { Temporal } from "temporal-polyfill";
import { Refusal } from "../../../definitions/index.js";
import { type ExpressionContext, ownValue } from "../context.js";
import { quote } from "../quote.js";
import { withinYears } from "../time/moment.js";
import { readDay } from "../time/read-date.js";
import { textOf } from "../value.js";
import { type Builtin, builtin, type Parameter } from "./builtin.js";
import { anyText, readWholeNumber, wholeNumber } from "./parameters.js";
import { longDate, shortDate } from "./percent-variables.js";

type Day = Temporal.PlainDate;

/** As in POSIX, a two-digit year is one from 1969 to 2068. */
const FIRST_SHORT_YEAR = "69";
/** Ten years. It ends the search in a calendar that has no working days left. */
const FARTHEST_WORKING_DAY = 3653;

const date: Parameter<Day> = {
  name: "date",
  read(value) {
    const text = textOf(value);
    return readDay(/^\d{6}$/.test(text) ? (text < FIRST_SHORT_YEAR ? "20" : "19") + text : text);
  },
};
const days = wholeNumber("days");
const workingDays: Parameter<number> = {
  name: "days",
  read: (value) => (value === ">" ? 1 : value === "<" ? -1 : readWholeNumber(textOf(value))),
};

export const PERCENT_FUNCTIONS: readonly Builtin[] = [
  addingDays("%%CALCDATE", shortDate),
  addingDays("%%$CALCDATE", longDate),
  addingDays("%%$CALCDTE", longDate),
  builtin({
    name: "%%$WCALC",
    parameters: [date, workingDays, anyText("calendar")],
    apply: ([date, count, calendar], { context }) => longDate(addWorkingDays(date, count, calendar, context)),
  }),
  builtin({
    name: "%%SUBSTR",
    parameters: [anyText("text"), wholeNumber("start", 1), wholeNumber("length", 0)],
    apply: ([text, start, length]) =>
      Array.from(text)
        .slice(start - 1, start - 1 + length)
        .join(""),
  }),
  builtin({
    name: "%%GETENV",
    parameters: [anyText("name")],
    apply([name], { context }) {
      const value = ownValue(context.env, name);
      if (value !== undefined) return value;
      throw new Refusal(`the environment variable ${quote(name)} is not set`, { fix: "Set it where Jobwright runs." });
    },
  }),
];

/** These stand between their two arguments. */
export const PERCENT_OPERATORS: readonly Builtin[] = [
  builtin({
    name: "%%PLUS",
    parameters: [wholeNumber("number"), wholeNumber("number")],
    apply: ([left, right]) => String(left + right),
  }),
  builtin({
    name: "%%MINUS",
    parameters: [wholeNumber("number"), wholeNumber("number")],
    apply: ([left, right]) => String(left - right),
  }),
];

function addingDays(name: string, write: (day: Day) => string): Builtin {
  return builtin({
    name,
    parameters: [date, days],
    apply: ([date, days]) => write(withinYears(() => date.add({ days }))),
  });
}

function addWorkingDays(start: Day, count: number, calendar: string, { isWorkingDay }: ExpressionContext): Day {
  if (isWorkingDay?.(calendar, start.toString()) === undefined) {
    throw new Refusal(`there is no calendar ${quote(calendar)}`, { fix: "Define it, or correct the name." });
  }
  let day = start;
  for (let left = Math.abs(count), searched = 0; left > 0; searched++) {
    if (searched === FARTHEST_WORKING_DAY) {
      throw new Refusal(`the calendar ${quote(calendar)} has too few working days within ten years`, {
        fix: "Add days to the calendar, or count fewer.",
      });
    }
    day = withinYears(() => day.add({ days: Math.sign(count) }));
    if (isWorkingDay(calendar, day.toString()) === true) left--;
  }
  return day;
}
