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

const DAY = 86_400_000;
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
  /** Without a `from`: `to` is on the next day, since the day's only start comes after it. */
  readonly overnight?: boolean;
  readonly keepActive?: number | "forever";
}

export function compileWindow(window: z.output<typeof windowField> = {}): Pick<Window, "from" | "to"> {
  return { from: parseTime(window.from ?? ""), to: parseTime(window.to ?? "") };
}

export function openingOn(day: Day, window: Window): number {
  return timeOn(day, window.from ?? window.newDay, window);
}

/** Whether a time of day comes later in the business day than another. */
export function isLater(time: number, other: number, { newDay }: BusinessClock): boolean {
  return (time - newDay + DAY) % DAY > (other - newDay + DAY) % DAY;
}

/** The whole second of `to` is within the window. */
export function closingOn(day: Day, window: Window): number {
  const { to, newDay, from = newDay, overnight } = window;
  if (to === undefined) return Infinity;
  const closing = timeOn(overnight || !isLater(to, from, window) ? day + 1 : day, to, window);
  const opening = openingOn(day, window);
  // A gap in the clocks can push `from` past `to`. The window then keeps its length.
  return (closing > opening ? closing : opening + ((to - from + DAY) % DAY)) + 1000;
}

/** The day before, if its window reaches past the new day and is still open. */
export function dayOfOpenWindow(window: Window, instant: number): Day {
  return window.to !== undefined && instant < closingOn(window.day - 1, window) ? window.day - 1 : window.day;
}

/** The first instant from `instant` on at which it is open. */
export function nextOpening(window: Window, instant: number): number {
  if (window.from === undefined && window.to === undefined) return instant;
  let day = Math.max(window.day, Math.floor(instant / DAY) - 3);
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
