// Holidays from the all-day events of an iCalendar file.
import { Refusal, type Source } from "../../definitions/index.js";
import type { Day } from "../day.js";
import { existingDay, yearOf } from "./civil.js";
import { type Entry, type Span, UNNAMED } from "./entry.js";
import { type IcsEvent, type Property, eventsOf } from "./ics-events.js";
import { parseRecurrence } from "./recurrence.js";

const [HOUR, DAY] = [3600, 86_400];
const MOST_RULES = 500;
const LONGEST_RECURRING = 100;

/** A fault on a line of the file. */
class Fault extends Error {
  readonly at: Property;
  readonly fix: string | undefined;

  constructor(at: Property, message: string, fix?: string) {
    super(message);
    this.at = at;
    this.fix = fix;
  }
}

/** Problems go to `source`. Throws a Refusal for one that has no line. */
export function readIcs(source: Source): Entry[] {
  const events = latestVersions(eventsOf(source));
  if (events.filter((event) => find(event, "RRULE")).length > MOST_RULES)
    throw new Refusal(`this file has over ${MOST_RULES} recurring events`);
  const moved = new Map<string, Property[]>();
  for (const event of events) {
    const [uid, instance] = [valueOf(event, "UID"), find(event, "RECURRENCE-ID")];
    if (instance && !moved.get(uid)?.push(instance)) moved.set(uid, [instance]);
  }
  const passedOver = new Map<string, IcsEvent[]>();
  const entries = events.flatMap((event) => {
    if (/^CANCELL?ED$/i.test(valueOf(event, "STATUS"))) return [];
    try {
      // Google's calendars of a country also list days such as Valentine's, and mark them only so.
      const isObservance = /^Observance(\\n|$)/.test(valueOf(event, "DESCRIPTION"));
      const span = isObservance ? undefined : spanOf(event);
      if (span)
        return entriesOf(event, span, find(event, "RECURRENCE-ID") ? [] : (moved.get(valueOf(event, "UID")) ?? []));
      const why = isObservance ? "it is marked as an observance" : "it does not last all day";
      if (!passedOver.get(why)?.push(event)) passedOver.set(why, [event]);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      source.error(error.at, error.message, error.fix);
    }
    return [];
  });
  for (const [why, [event = [], ...others]] of passedOver) {
    const more = others.length > 0 ? `. The same goes for ${others.length} more` : "";
    const at = find(event, "SUMMARY") ?? event[0] ?? { start: 0, end: 0 };
    source.problems.push(source.problem("warning", at, `this event is no holiday, since ${why}${more}`));
  }
  return entries;
}

function find(event: IcsEvent, name: string): Property | undefined {
  return event.find((property) => property.name === name);
}

function valueOf(event: IcsEvent, name: string): string {
  return find(event, name)?.value ?? "";
}

function latestVersions(events: readonly IcsEvent[]): IcsEvent[] {
  const idOf = (event: IcsEvent): string => `${valueOf(event, "UID")} ${valueOf(event, "RECURRENCE-ID")}`;
  const versionOf = (event: IcsEvent): number => Number(valueOf(event, "SEQUENCE")) || 0;
  const latest = new Map<string, number>();
  for (const event of events) latest.set(idOf(event), Math.max(latest.get(idOf(event)) ?? 0, versionOf(event)));
  return events.filter((event) => !find(event, "UID") || versionOf(event) >= (latest.get(idOf(event)) ?? 0));
}

/** Undefined if it does not take whole days. */
function spanOf(event: IcsEvent): Span | undefined {
  const [start, end, duration] = ["DTSTART", "DTEND", "DURATION"].map((name) => find(event, name));
  if (!start) throw new Fault(event[0] as Property, "this event has no DTSTART");
  const from = secondsOf(start);
  const to = end ? secondsOf(end) : from + (duration ? lengthOf(duration) : 0);
  if (to < from) throw new Fault(end ?? start, "this event ends before it begins");
  const isMarked = event.some(({ name, value }) => /^X-.*ALLDAY/.test(name) && /^(TRUE|1)$/i.test(value));
  const fillsDays = from % DAY === 0 && to > from && (to + 60) % DAY <= 60;
  if (/T/i.test(start.value) && !isMarked && !fillsDays) return undefined;
  const name = valueOf(event, "SUMMARY").replace(/\\(.)/g, (_, sign: string) => (/n/i.test(sign) ? " " : sign));
  const first = startDayOf(start);
  // The end is the first moment after the event.
  return { name: name.trim() || UNNAMED, first, last: first + Math.max(1, Math.round((to - from) / DAY)) - 1 };
}

function entriesOf(event: IcsEvent, span: Span, moved: readonly Property[]): Entry[] {
  const daysAt = (properties: readonly Property[]): Day[] =>
    properties.flatMap((property) => property.value.split(",").map((value) => startDayOf({ ...property, value })));
  const leftOut = new Set(daysAt([...event.filter(({ name }) => name === "EXDATE"), ...moved]));
  const spansAt = (days: readonly Day[]): Span[] =>
    days.filter((day) => !leftOut.has(day)).map((first) => ({ ...span, first, last: first + span.last - span.first }));
  const added = daysAt(event.filter(({ name }) => name === "RDATE"));
  const [rule, exceptions] = [find(event, "RRULE"), find(event, "EXRULE")];
  if (exceptions) throw new Fault(exceptions, "EXRULE cannot be used for holidays", "List the days under EXDATE.");
  if (!rule) return spansAt([span.first, ...added]);
  if (span.last - span.first >= LONGEST_RECURRING)
    throw new Fault(rule, `an event that recurs can last at most ${LONGEST_RECURRING} days`);
  try {
    const recurrence = parseRecurrence(rule.value, span.first, (value) => untilOf({ ...rule, value }));
    const lastYear = recurrence.last === undefined ? undefined : yearOf(recurrence.last);
    return [{ name: span.name, lastYear, spansOf: (year) => spansAt(recurrence.daysOf(year)) }, ...spansAt(added)];
  } catch (error) {
    throw error instanceof Refusal ? new Fault(rule, error.message, error.fix) : error;
  }
}

/** Since 1970, on the clock that it is written in. */
function secondsOf(property: Property): number {
  const pattern = /^(\d{4})-?(\d\d)-?(\d\d)(?:T([01]\d|2[0-4]):?([0-5]\d):?([0-6]\d)Z?)?$/i;
  const [, year, month, date, hour = 0, minute = 0, second = 0] = pattern.exec(property.value.trim()) ?? [];
  const day = existingDay(Number(year), Number(month), Number(date));
  if (day === undefined)
    throw new Fault(property, `"${property.value.slice(0, 40)}" is not a date`, "Write it like 20271224.");
  return day * DAY + Number(hour) * HOUR + Number(minute) * 60 + Number(second);
}

/** Outlook can write the midnight at which a day begins in UTC, without the zone that it was in. */
function startDayOf(property: Property): Day {
  const seconds = secondsOf(property);
  if (!/Z$/i.test(property.value)) return Math.floor(seconds / DAY);
  if (seconds % DAY < 10 * HOUR || seconds % DAY > 12 * HOUR) return Math.round(seconds / DAY);
  throw new Fault(
    property,
    "this time in UTC can be the start of either of two days",
    "Write the date alone, like 20271224.",
  );
}

/** Google ends a rule one second before the midnight of the first day that it leaves out. */
function untilOf(property: Property): Day {
  const seconds = secondsOf(property);
  if (!/Z$/i.test(property.value)) return Math.floor(seconds / DAY);
  return Math.round(seconds / DAY) - (seconds % 60 === 59 ? 1 : 0);
}

function lengthOf(duration: Property): number {
  const parts = /^\+?P(?:(\d+)W)?(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/i.exec(duration.value);
  if (!parts || duration.value.length > 12) throw new Fault(duration, "this is not a duration", "Write it like P2D.");
  return [7 * DAY, DAY, HOUR, 60, 1].reduce((sum, unit, index) => sum + unit * Number(parts[index + 1] ?? 0), 0);
}
