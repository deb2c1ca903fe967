export interface Names {
  readonly long: readonly string[];
  readonly short: readonly string[];
}

/** The words and patterns with which one locale writes dates. */
export interface Culture {
  readonly months: Names;
  /** Many languages inflect a month that stands beside the number of a day. */
  readonly monthsBesideDay: Names;
  /** From Monday to Sunday. */
  readonly weekdays: Names;
  readonly am: string;
  readonly pm: string;
  readonly era: string;
  readonly dateSeparator: string;
  readonly timeSeparator: string;
  readonly shortDate: string;
  readonly longDate: string;
  readonly shortTime: string;
  readonly longTime: string;
  readonly monthDay: string;
  readonly yearMonth: string;
}

const MONTHS = english("January February March April May June July August September October November December");

/** Spelled out, so that the default output does not change with the Unicode data of a Node.js release. */
export const US_ENGLISH: Culture = {
  months: MONTHS,
  monthsBesideDay: MONTHS,
  weekdays: english("Monday Tuesday Wednesday Thursday Friday Saturday Sunday"),
  am: "AM",
  pm: "PM",
  era: "A.D.",
  dateSeparator: "/",
  timeSeparator: ":",
  shortDate: "M/d/yyyy",
  longDate: "dddd, MMMM d, yyyy",
  shortTime: "h:mm tt",
  longTime: "h:mm:ss tt",
  monthDay: "MMMM d",
  yearMonth: "MMMM, yyyy",
};

function english(names: string): Names {
  const long = names.split(" ");
  return { long, short: long.map((name) => name.slice(0, 3)) };
}
