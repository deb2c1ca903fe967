// Which starts of a schedule are due. The host keeps one bookmark for each schedule, and moves it in the commit that
// makes the runs. So each start happens once, whatever the clock or the host does.
import { type Schedule, formatInstant } from "../calendar/index.js";
import { type BusinessClock, businessDayAt, startOf } from "./business-days.js";
import type { Scheduled } from "./keys.js";

const DAY = 86_400_000;
/** Of one schedule in one step. */
const MOST_STARTS = 1000;

export interface Bookmark {
  /** The first start that has not been dealt with. Null if there is none to come. */
  readonly nextAt: number | null;
  /** The last one that has. */
  readonly lastAt: number | null;
  readonly oncePerDay: boolean;
}

export interface DueStart {
  readonly at: number;
  /** It is one of a series that is made up for. */
  readonly catchesUp?: boolean;
  /** Why it is only recorded. */
  readonly skipped?: string;
}

export interface Present {
  readonly now: number;
  /** A start before this instant was missed. */
  readonly missedBefore: number;
}

export function dueStarts(
  schedule: Schedule,
  nextAt: number,
  missed: Scheduled["missed"] = "once",
  { now, missedBefore }: Present,
): { starts: DueStart[]; bookmark: Bookmark } {
  const starts: DueStart[] = [];
  const shown = (instant: number): string => formatInstant(instant, schedule.zone);
  let [at, lastAt]: [number | undefined, number] = [nextAt, nextAt];
  while (at !== undefined && at <= now && starts.length < MOST_STARTS) {
    let following: number | undefined = schedule.next((lastAt = at));
    const isLatest = following === undefined || following >= missedBefore;
    if (at >= missedBefore) starts.push({ at });
    else if (missed === "all") starts.push({ at, catchesUp: true });
    else if (missed === "once" && isLatest && now - at < DAY) starts.push({ at });
    else if (isLatest || starts.length < MOST_STARTS - 1)
      starts.push({ at, skipped: `The start at ${shown(at)} was missed while no host ran` });
    else {
      // A frequent schedule must not fill the database after a long outage, or a leap of the clock.
      following = lastStartBefore(missedBefore, schedule, at);
      starts.push({
        at,
        skipped: `The starts from ${shown(at)} to before ${shown(following)} were missed while no host ran`,
      });
    }
    at = following;
  }
  return { starts, bookmark: { nextAt: at ?? null, lastAt, oncePerDay: schedule.oncePerDay } };
}

/** There is one between `known` and `limit`. */
function lastStartBefore(limit: number, schedule: Schedule, known: number): number {
  let [low, high] = [known, limit];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if ((schedule.next(middle) ?? Infinity) < limit) low = middle;
    else high = middle;
  }
  return high;
}

/**
 * The bookmark after a document changed at `at`. A start that was due by then is still made. What runs once a day
 * also does so on the day of the change, wherever its time was moved.
 */
export function rescheduled(
  old: Bookmark | undefined,
  schedule: Schedule | undefined,
  clock: BusinessClock,
  at: number,
): Bookmark {
  const lastAt = old?.lastAt ?? null;
  // A pause around an edit must not make it forget that it has had its start of the day.
  if (!schedule) return { nextAt: null, lastAt, oncePerDay: old?.oncePerDay ?? false };
  const { oncePerDay } = schedule;
  const bookmark = (nextAt: number | undefined): Bookmark => ({ nextAt: nextAt ?? null, lastAt, oncePerDay });
  const owed = old?.nextAt ?? undefined;
  if (owed !== undefined && owed <= at) return bookmark(owed);
  const next = schedule.next(Math.max(at, lastAt ?? at));
  if (!old?.oncePerDay || !oncePerDay) return bookmark(next);
  const today = businessDayAt(at, clock);
  const isToday = (instant: number | null | undefined): instant is number =>
    typeof instant === "number" && businessDayAt(instant, clock) === today;
  if (isToday(next)) return bookmark(isToday(lastAt) ? schedule.next(next) : next);
  const wasMovedIntoThePast = isToday(owed) && isToday(schedule.next(startOf(today, clock) - 1));
  return bookmark(wasMovedIntoThePast ? owed : next);
}
