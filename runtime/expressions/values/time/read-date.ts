import { Temporal } from "temporal-polyfill";
import { Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import { US_ENGLISH } from "./culture.js";
import { inZone, type Moment, withinYears } from "./moment.js";

const DATE = /(?<year>\d{4})(?<dash>[-/]?)(?<month>\d\d)\k<dash>(?<day>\d\d)/;
const TIME = /(?<hour>\d\d)(?<colon>:?)(?<minute>\d\d)(?:\k<colon>(?<second>\d\d)(?:[.,](?<fraction>\d{1,9}))?)?/;
const OFFSET = /(?<offset>Z|[+-](?:[01]\d|2[0-3])(?::?[0-5]\d)?)/;
const DATE_TIME = new RegExp(`^${DATE.source}(?:[T ]${TIME.source} ?${OFFSET.source}?)?$`, "i");

/** 03/04/2025 and 250403 are different days to different readers. */
const AMBIGUOUS = /^(?:\d\d?[-/.]\d\d?[-/.]\d{2,4}|\d{6})(?: |$)/;
const LEAP_YEAR = 2000;

/** A date with its year first, and perhaps a time. Without an offset it is a wall-clock time in `zone`. */
export function readMoment(text: string, zone: string): Moment {
  const written = DATE_TIME.exec(text.trim())?.groups;
  if (written === undefined) throw notADate(text);

  const field = (name: string): number => Number(written[name] ?? 0);
  const [year, month, day] = [field("year"), field("month"), field("day")];
  const [hour, minute, second] = [field("hour"), field("minute"), field("second")];
  const fault = faultOfDay(year, month, day) ?? faultOfTime(hour, minute, second);
  if (fault !== undefined) throw new Refusal(`${quote(text)} does not exist`, { culprit: text, fix: fault });

  const nanoseconds = Number((written.fraction ?? "").padEnd(9, "0"));
  const wallClock = new Temporal.PlainDateTime(year, month, day, hour, minute, second).add({ nanoseconds });
  const offset = written.offset?.replace(/z/i, "UTC");
  return withinYears(() =>
    offset === undefined ? inZone(wallClock, zone) : wallClock.toZonedDateTime(offset).withTimeZone(zone),
  );
}

/** A day of the calendar, which is the same day in every zone. */
export function readDay(text: string): Temporal.PlainDate {
  return readMoment(text, "UTC").toPlainDate();
}

/** Why there is no such day, as a sentence. With no year, whether any year has that day. */
export function faultOfDay(year: number | undefined, month: number, day: number): string | undefined {
  const monthName = US_ENGLISH.months.long[month - 1];
  if (monthName === undefined) return "Months run from 1 to 12.";
  const { daysInMonth } = new Temporal.PlainDate(year ?? LEAP_YEAR, month, 1);
  if (day >= 1 && day <= daysInMonth) return undefined;
  return `${monthName} ${year === undefined ? "has at most" : `${year} has`} ${daysInMonth} days.`;
}

function faultOfTime(hour: number, minute: number, second: number): string | undefined {
  return hour > 23 || minute > 59 || second > 59 ? "A day runs from 00:00:00 to 23:59:59." : undefined;
}

function notADate(text: string): Refusal {
  const fault = AMBIGUOUS.test(text.trim()) ? "can be read as more than one date" : "is not a date";
  return new Refusal(`${quote(text)} ${fault}`, {
    culprit: text,
    fix: "Write all four digits of the year first, as in 2025-07-18 or 2025-07-18 14:30:00.",
  });
}
