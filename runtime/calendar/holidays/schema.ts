import * as z from "zod";
import { field } from "../../definitions/index.js";
import type { Entry } from "./entry.js";

const { optional, text } = field;
const year = field.count(1900);

const item = field.keys({
  name: optional(text, "What the holiday is called."),
  date: optional(text, "One date, as 2027-12-24."),
  from: optional(text, "The first date of a range."),
  to: optional(text, "The last date of a range."),

  month: optional(text, "Every year in this month: 1 to 12, or its name."),
  day: optional(text, 'With "month": 25, last, 4th thu, last mon, mon on or before 24, or fri on or after 19.'),
  easter: optional(field.word("western", "orthodox"), "Every year on this Easter Sunday."),
  offset: optional(field.count(-180), "Days after the yearly day, or with a minus before it."),
  observed: optional(
    field.word("nearest", "next", "previous", "sunday"),
    "Which working day is taken off when it falls on the weekend.",
  ),
  firstYear: optional(year, "The first year in which it counts."),
  lastYear: optional(year, "The last year in which it counts."),

  country: optional(text, "A country's holidays, by its two-letter code. It needs the package date-holidays."),
  region: optional(text, 'With "country": the code of a state or region, such as NY.'),
  types: optional(
    z.array(field.word("public", "bank", "school", "optional", "observance")).min(1),
    'With "country": which holidays count. By default the public ones.',
  ),

  file: optional(text, "An .ics or .csv file, by its path from this document."),
  order: optional(field.word("dmy", "mdy", "ymd"), "How the .csv file writes a date such as 03/04/2027."),
  column: optional(text, "The column of the .csv file that holds the dates, by its heading or its number."),

  except: optional(field.oneOrMany(text), "Dates, or names of holidays, to leave out."),
});

/** A calendar's `holidays`. Text alone is a date, or the path of a file. */
export const holidaysField = field
  .oneOrMany(z.union([text, item]))
  .describe("Dates, ranges, yearly rules, a country's holidays, and .ics or .csv files.");

export type HolidayItem = z.output<typeof item> & {
  /** What its file or country gives, once `attachHolidayFiles` has read that. */
  readonly entries?: readonly Entry[];
};
export type HolidaysValue = string | HolidayItem | readonly (string | HolidayItem)[];

export function itemsOf(value: HolidaysValue | undefined): HolidayItem[] {
  return field.toList(value).map((each) => {
    if (typeof each !== "string") return each;
    return /\.[a-z]+$/i.test(each) ? { file: each } : { date: each };
  });
}
