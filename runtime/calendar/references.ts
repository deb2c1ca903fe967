import { toList } from "../definitions/index.js";
import type { CalendarDefinition, Rule, ScheduleDefinition, ScheduleValue } from "./schema.js";

export type Path = readonly PropertyKey[];

export interface ScheduleReference {
  readonly kind: "calendar" | "schedule";
  readonly name: string;
  readonly path: Path;
  /** A document of this other kind would do as well. Such a name is listed once for each of the two kinds. */
  readonly or?: "calendar" | "schedule";
}

/** The items of a key that takes one or a list, each with its path. */
export function itemsOf<T>(value: T | readonly T[] | undefined, ...path: Path): [T, Path][] {
  return toList(value).map((item, index) => [item, Array.isArray(value) ? [...path, index] : path]);
}

/** The rules of a `kind: schedule` document, each with its path. */
export function rulesOf(definition: ScheduleDefinition): [Rule, Path][] {
  const { rules, zone, enabled } = definition;
  if (!rules) return [[definition, []]];
  return rules.map((rule, index) => [{ zone, ...rule, ...(enabled === false && { enabled }) }, ["rules", index]]);
}

/** The documents that a schedule names. Their paths begin with `path`. */
export function scheduleReferences(value: ScheduleValue | undefined, ...path: Path): ScheduleReference[] {
  return itemsOf(value, ...path).flatMap(([item, at]) =>
    typeof item === "string" ? [{ kind: "schedule", name: item, path: at }] : ruleReferences(item, at),
  );
}

export function calendarReferences({ schedule }: CalendarDefinition): ScheduleReference[] {
  return scheduleReferences(schedule, "schedule");
}

function ruleReferences(rule: Rule, at: Path): ScheduleReference[] {
  const calendars = [
    ...(["calendar", "weekDaysCalendar", "monthDaysCalendar"] as const).flatMap((key) =>
      itemsOf(rule[key], ...at, key),
    ),
    ...itemsOf(rule.confirm?.calendar, ...at, "confirm", "calendar"),
  ];
  const either = (["include", "exclude"] as const).flatMap((key) => itemsOf(rule[key], ...at, key));
  return [
    ...calendars.map(([name, path]): ScheduleReference => ({ kind: "calendar", name, path })),
    ...either.flatMap(([name, path]): ScheduleReference[] => [
      { kind: "schedule", or: "calendar", name, path },
      { kind: "calendar", or: "schedule", name, path },
    ]),
  ];
}
