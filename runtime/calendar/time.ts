// Times of day, as milliseconds since midnight on the wall clock.
import { type Place, Refusal } from "../definitions/index.js";
import { twoDigits } from "./day.js";

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Reads `18:00` or `6:05:30`. */
export function parseTime(text: string): number | undefined {
  const [, hour, minute, second = "0"] = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/.exec(text) ?? [];
  return hour === undefined ? undefined : Number(hour) * HOUR + Number(minute) * MINUTE + Number(second) * SECOND;
}

/** With seconds only if it has any. */
export function formatTime(time: number): string {
  return formatTimeInFull(time).replace(/:00$/, "");
}

export function formatTimeInFull(time: number): string {
  return [time / HOUR, (time % HOUR) / MINUTE, (time % MINUTE) / SECOND].map(Math.floor).map(twoDigits).join(":");
}

/** As `parseTime`, but it throws a Refusal. */
export function readTime(text: string): number {
  const time = parseTime(text);
  if (time !== undefined) return time;
  throw new Refusal(`"${text}" is not a time of day`, {
    fix: 'Write hours and minutes from "00:00" to "23:59", such as "18:00". Seconds can follow.',
  });
}

export function checkTime(text: string, place: Place): void {
  place.attempt(() => readTime(text));
}
