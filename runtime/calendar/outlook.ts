// What the passing of time does to schedules and calendars.
import type { Calendar } from "./calendar.js";
import { type Day, formatDay } from "./day.js";
import { HORIZON } from "./days.js";
import type { Schedule } from "./schedule.js";
import { instantAt } from "./zone.js";

/** How many days ahead the end of a calendar is warned of. */
const NOTICE = 183;

export interface CalendarWarning {
  readonly lastDay: Day;
  readonly message: string;
  readonly fix: string;
}

/** Set if the calendar's listed dates end within half a year of `today`, or have ended. */
export function calendarWarning(calendar: Calendar, today: Day): CalendarWarning | undefined {
  return warningIfEnded(calendar, today + NOTICE + 1, today);
}

/** Set if the calendar's listed dates end before `day`. */
export function warningIfEnded({ end, title }: Calendar, day: Day, today: Day): CalendarWarning | undefined {
  if (!end || end.day >= day) return undefined;
  const after = end.lacks === "holidays" ? "knows no holidays" : "has no working days";
  return {
    lastDay: end.day,
    message: `${title} ${end.day < today ? "ran" : "runs"} out on ${formatDay(end.day)}, and ${after} after that`,
    fix: "Add the dates that follow.",
  };
}

export type Outlook = { readonly kind: "fires" | "never" } | { readonly kind: "ended"; readonly lastDay: Day };

/** Whether a schedule starts on `today` or later, only before it, or never. */
export function outlookOf(schedule: Schedule, today: Day = HORIZON.first): Outlook {
  if (schedule.next(instantAt(today, 0, schedule.zone) - 1) !== undefined) return { kind: "fires" };
  let lastDay = schedule.previousDay(today);
  while (lastDay !== undefined && schedule.startsOn(lastDay).length === 0) lastDay = schedule.previousDay(lastDay);
  return lastDay === undefined ? { kind: "never" } : { kind: "ended", lastDay };
}
