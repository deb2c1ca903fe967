import { parse } from "yaml";
import { Almanac, formatDay, formatInstant, parseDay, scheduleField } from "../../runtime/calendar/index.js";

export const BANK = { holidays: ["2027-01-01", "2027-02-15", { date: "2027-05-31", name: "Memorial Day" }] };

export function almanacWith({ calendars = {}, schedules = {} } = {}) {
  const known = { bank: BANK, ...calendars };
  return new Almanac({ calendar: (name) => known[name], schedule: (name) => schedules[name] });
}

/** `text` is YAML, as a job's `schedule`. */
export function scheduleOf(text, documents, zone = "UTC") {
  return almanacWith(documents).schedule(scheduleField.parse(parse(text, { schema: "failsafe" })), zone);
}

/** As MM-DD, from the start of 2027 until `last`. */
export function daysUntil(schedule, last) {
  const days = [];
  for (let day = parseDay("2027-01-01"); day <= parseDay(`2027-${last}`); day++)
    if (schedule.includes(day)) days.push(formatDay(day).slice(5));
  return days.join(" ");
}

/** As HH:MM and the offset. */
export function timesOn(schedule, date) {
  const starts = schedule.startsOn(parseDay(date)).map((start) => formatInstant(start, schedule.zone));
  return starts.map((start) => start.slice(11).replace(/:00(?=[+-])/, "")).join(" ");
}
