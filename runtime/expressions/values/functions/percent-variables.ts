// The `%%` variables that need no definition.
import type { Temporal } from "temporal-polyfill";
import { ownValue, type Surroundings } from "../context.js";
import { US_ENGLISH } from "../time/culture.js";
import { pad } from "../time/custom-format.js";
import { readDay } from "../time/read-date.js";

type Day = Temporal.PlainDate;

const DATE_FIELDS: Readonly<Record<string, (day: Day) => string>> = {
  DATE: shortDate,
  $DATE: longDate,
  YEAR: ({ year }) => pad(year % 100, 2),
  $YEAR: ({ year }) => pad(year, 4),
  MONTH: ({ month }) => pad(month, 2),
  MONNAM: ({ month }) => US_ENGLISH.months.short[month - 1]?.toUpperCase() ?? "",
  DAY: ({ day }) => pad(day, 2),
  WDAY: ({ dayOfWeek }) => String(dayOfWeek % 7),
  JULDAY: ({ dayOfYear }) => pad(dayOfYear, 3),
};

export function builtinPercentVariable(name: string, surroundings: Surroundings): string | undefined {
  if (name === "TIME") return surroundings.now.toPlainTime().toString({ smallestUnit: "second" }).replaceAll(":", "");
  if (name === "CENT") return pad(surroundings.now.year, 4).slice(0, 2);
  if (/^BLANK\d{1,4}$/.test(name)) return " ".repeat(Number(name.slice("BLANK".length)));

  const { facts } = surroundings.context;
  const [, dollar = "", family, field = ""] = /^(\$?)([OR]?)([A-Z]+)$/.exec(name) ?? [];
  if (family === "" && (field === "PREV" || field === "NEXT")) {
    const date = facts?.date(field === "PREV" ? "previous" : "next");
    return date && (dollar ? longDate : shortDate)(readDay(date));
  }
  const write = ownValue(DATE_FIELDS, dollar + field);
  if (!write) return facts?.text(name);
  // O picks the order date, and R the server's working day.
  if (family === "O") return write(surroundings.businessDate);
  const workingDay = family === "R" ? facts?.date("server") : undefined;
  return write(workingDay === undefined ? surroundings.now.toPlainDate() : readDay(workingDay));
}

/** YYYYMMDD */
export function longDate(day: Day): string {
  return day.toString().replaceAll("-", "");
}

/** YYMMDD */
export function shortDate(day: Day): string {
  return longDate(day).slice(2);
}
