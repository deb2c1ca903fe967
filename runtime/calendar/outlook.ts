// What the passing of time does to schedules and calendars.
import type { Calendar } from "./calendar.js";
import { type Day, formatDay } from "./day.js";
import { HORIZON } from "./days.js";
import type { Schedule } from "./schedule.js";
import { instantAt } from "./zone.js";

/** How many days ahead the end of a calendar is warned of. */
const NOTICE = 183;

/** Set if the calendar's listed dates end within half a year of `today`, or have ended. */
export function calendarWarning(calendar: Calendar, today: Day): { message: string; fix: string } | undefined {
  const { listedUntil: end, title } = calendar;
  if (end === undefined || end - today > NOTICE) return undefined;
  const after = calendar.covers(end + 1) && calendar.periods.length === 0 ? "knows no holidays" : "has no working days";
  return {
    message: `${title} ${end < today ? "ran" : "runs"} out on ${formatDay(end)}, and ${after} after that`,
    fix: "Add the dates of the next year.",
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
