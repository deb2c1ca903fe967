// The times of day between which a run may start, and for how many days it may wait.
import * as z from "zod";
import { type Day, checkTime, parseTime } from "../calendar/index.js";
import { type Place, field } from "../definitions/index.js";
import { type BusinessClock, startOf, timeOn } from "./business-days.js";

const { count, keys, optional, text, word } = field;

export const windowField = keys({
  from: optional(text, "The earliest time of day. Default: the start of the business day."),
  to: optional(text, "The latest. If it is not after `from`, it is on the next day. Default: none."),
});

const MOST_DAYS = 3650;

export const keepActiveField = z.preprocess(
  (value) => (typeof value === "string" ? value.replace(/^(\d+) ?d$/i, "$1") : value),
  z.union([count().refine((days) => days <= MOST_DAYS, `must be ${MOST_DAYS} or less`), word("forever")]),
);

export function checkWindow(window: z.output<typeof windowField> = {}, place: Place): void {
  for (const key of ["from", "to"] as const) if (window[key] !== undefined) checkTime(window[key], place.at(key));
}

/** As a run carries it. */
export interface Window extends BusinessClock {
  /** The first business day on which it can start. */
  readonly day: Day;
  readonly from?: number;
  readonly to?: number;
  readonly keepActive?: number | "forever";
}

export function compileWindow(window: z.output<typeof windowField> = {}): Pick<Window, "from" | "to"> {
  return { from: parseTime(window.from ?? ""), to: parseTime(window.to ?? "") };
}

function openingOn(day: Day, window: Window): number {
  return timeOn(day, window.from ?? window.newDay, window);
}

/** The whole second of `to` is within the window. */
function closingOn(day: Day, window: Window): number {
  const { to, from, newDay } = window;
  if (to === undefined) return Infinity;
  const sinceNewDay = (time: number): number => (time - newDay + 86_400_000) % 86_400_000;
  return timeOn(sinceNewDay(to) <= sinceNewDay(from ?? newDay) ? day + 1 : day, to, window) + 1000;
}

/** The day before, if its window reaches past the new day and is still open. */
export function dayOfOpenWindow(window: Window, instant: number): Day {
  return window.to !== undefined && instant < closingOn(window.day - 1, window) ? window.day - 1 : window.day;
}

/** The first instant from `instant` on at which it is open. */
export function nextOpening(window: Window, instant: number): number {
  if (window.from === undefined && window.to === undefined) return instant;
  let day = Math.max(window.day, Math.floor(instant / 86_400_000) - 3);
  if (window.to === undefined) day = window.day;
  while (closingOn(day, window) <= instant) day++;
  return Math.max(instant, openingOn(day, window));
}

/** When a run that has not started is given up. Infinity if it never is. */
export function expiryOf(window: Window): number {
  const { day, to, keepActive = to === undefined ? "forever" : 0 } = window;
  if (keepActive === "forever") return Infinity;
  return to === undefined ? startOf(day + keepActive + 1, window) : closingOn(day + keepActive, window);
}

/** When a cyclic run stops repeating. Unless it is told otherwise, it keeps to its own business day. */
export function endOfRounds(window: Window): number {
  return expiryOf({ ...window, keepActive: window.keepActive ?? 0 });
}
