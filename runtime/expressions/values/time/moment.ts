import { Temporal } from "temporal-polyfill";
import { Refusal } from "../../../definitions/index.js";
import { checkZone } from "./zone.js";

/** An instant and the zone in which it is read. */
export type Moment = Temporal.ZonedDateTime;

export const UNITS = ["year", "month", "week", "day", "hour", "minute", "second"] as const;
export type Unit = (typeof UNITS)[number];

export function momentAt(epochMilliseconds: number, zone: string): Moment {
  checkZone(zone);
  return withinYears(() =>
    Temporal.Instant.fromEpochMilliseconds(Math.floor(epochMilliseconds)).toZonedDateTimeISO(zone),
  );
}

/** Hours, minutes and seconds are elapsed time. Longer units keep the wall-clock time, and months clamp. */
export function add(moment: Moment, count: number, unit: Unit): Moment {
  const duration = { [`${unit}s`]: count };
  const isElapsed = unit === "hour" || unit === "minute" || unit === "second";
  return withinYears(() => (isElapsed ? moment.add(duration) : moveTo(moment, moment.toPlainDateTime().add(duration))));
}

/** `moment` at another wall-clock time. A time that occurs twice keeps the offset that `moment` has, if it can. */
export function moveTo(moment: Moment, wallClock: Temporal.PlainDateTime): Moment {
  const { year, month, day, hour, minute, second, millisecond, microsecond, nanosecond } = wallClock;
  const moved = moment.with({ year, month, day, hour, minute, second, millisecond, microsecond, nanosecond });
  return moved.day === day ? moved : inZone(wallClock, moment.timeZoneId);
}

/**
 * A time that the clocks skip moves forward by the length of the gap. Where that would change the date, as in a zone
 * that jumps from 23:00 to midnight, it moves back instead: the date matters more to a job than the hour.
 */
export function inZone(wallClock: Temporal.PlainDateTime, zone: string): Moment {
  const forward = wallClock.toZonedDateTime(zone);
  if (forward.day === wallClock.day) return forward;
  const back = wallClock.toZonedDateTime(zone, { disambiguation: "earlier" });
  return back.day === wallClock.day ? back : forward;
}

/** Runs date arithmetic, and refuses a result that a four-digit year cannot express. */
export function withinYears<T extends { readonly year: number }>(compute: () => T): T {
  try {
    const result = compute();
    if (result.year >= 1 && result.year <= 9999) return result;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  throw new Refusal("the date falls outside the years 1 to 9999", { fix: "Use a nearer date or a smaller offset." });
}
