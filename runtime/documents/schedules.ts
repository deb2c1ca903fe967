// Checks schedules and calendars against one another, and against today's date.
import {
  Almanac,
  type CalendarDefinition,
  Circle,
  type Day,
  type DocumentName,
  type Outlook,
  type Rule,
  type Schedule,
  type ScheduleDefinition,
  type ScheduleValue,
  TooDeep,
  UnknownPeriod,
  calendarWarning,
  checkSchedule,
  formatDay,
  itemsOf,
  outlookOf,
  rulesOf,
  scheduleReferences,
} from "../calendar/index.js";
import { Place, Refusal, Source, type TreeNode, hasErrors, toList } from "../definitions/index.js";
import type { Member, World } from "./kind.js";

const YEARS_COMPARED = 3;

const almanacs = new WeakMap<World, Almanac>();
/** Many jobs share one schedule. */
const outlooks = new WeakMap<Schedule, Outlook>();
const clampedDays = new WeakMap<Schedule, Day | undefined>();

export function almanacOf(world: World): Almanac {
  let almanac = almanacs.get(world);
  if (almanac) return almanac;
  const definitionOf = (kind: DocumentName["kind"], name: string): unknown => {
    const member = world.find({ kind, name });
    return member && !wasRepaired(member.place.node) ? member.definition : undefined;
  };
  almanac = new Almanac({
    calendar: (name) => definitionOf("calendar", name) as CalendarDefinition | undefined,
    schedule: (name) => definitionOf("schedule", name) as ScheduleDefinition | undefined,
  });
  almanacs.set(world, almanac);
  return almanac;
}

/** For the `schedule` of a job or a folder. `place` is that of the value. */
export function checkScheduleIn(world: World, value: ScheduleValue, place: Place): void {
  for (const [item, path] of itemsOf<string | Rule>(value)) checkItem(world, item, place.at(...path));
}

export function checkScheduleDocumentIn({ name, definition, place }: Member<ScheduleDefinition>, world: World): void {
  if (!definition) return;
  attempt(() => almanacOf(world).schedule(name, "UTC"), place.at("name"), { kind: "schedule", name });
  for (const [rule, path] of rulesOf(definition)) checkItem(world, rule, place.at(...path));
}

export function checkCalendarIn({ name, definition, place }: Member<CalendarDefinition>, world: World): void {
  if (!definition) return;
  const calendar = attempt(() => almanacOf(world).calendar(name), place.at("name"), { kind: "calendar", name });
  if (definition.schedule !== undefined) checkScheduleIn(world, definition.schedule, place.at("schedule"));
  const warning = calendar && world.today !== undefined && calendarWarning(calendar, world.today);
  if (warning) place.at("name").warn(warning.message, warning);
}

function checkItem(world: World, item: string | Rule, place: Place): void {
  checkNames(world, item, place);
  if (wasRepaired(place.node)) return;
  let schedule: Schedule;
  try {
    schedule = almanacOf(world).schedule(item, "UTC");
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // Any other refusal has been reported where it is written.
    if (error instanceof UnknownPeriod && typeof item !== "string") placeOf(error, place)?.refuse(error);
    return;
  }
  const outlook = outlooks.get(schedule) ?? outlookOf(schedule, world.today);
  outlooks.set(schedule, outlook);
  if (outlook.kind === "fires" && typeof item !== "string") warnOfShortMonths(world, item, schedule, place);
  if (outlook.kind === "fires" || schedule.hasDisabledRules) return;
  if (outlook.kind === "ended") {
    place.warn(`this schedule has run out: its last day was ${formatDay(outlook.lastDay)}`);
  } else if (typeof item !== "string" && !hasOwnErrors(item, place)) {
    const fix = "No day meets all of its keys. To switch a schedule off, write enabled: false.";
    place.error("this schedule can never fire", { fix });
  }
}

function checkNames(world: World, item: string | Rule, place: Place): void {
  for (const { kind, name, path, or } of scheduleReferences(item)) {
    if (!world.find({ kind, name })) continue;
    const at = place.at(...path);
    if (kind === "schedule") warnOfEnds(world, almanacOf(world).calendarsBehind(name), at);
    else if (or && world.find({ kind: or, name }))
      at.error(`"${name}" is the name of both a schedule and a calendar`, { fix: "Rename one of them." });
    else {
      warnOfEnds(world, [name], at);
      const definition = world.find({ kind, name })?.definition as CalendarDefinition | undefined;
      if (or && definition && toList(definition.holidays).length === 0) {
        const fix = `For its working days, name a schedule that has "calendar: ${name}".`;
        at.warn(`a calendar stands for its holidays here, and "${name}" has none`, { fix });
      }
    }
  }
}

function warnOfEnds(world: World, calendars: readonly string[], place: Place): void {
  for (const name of calendars) {
    // One that is written has the warning at its own place.
    if (world.today === undefined || world.isWritten({ kind: "calendar", name })) continue;
    const calendar = attempt(() => almanacOf(world).calendar(name), place);
    const warning = calendar && calendarWarning(calendar, world.today);
    if (warning) place.warn(warning.message, warning);
  }
}

/** Only the calendar can tell whether some month has too few working days for a token such as D22. */
function warnOfShortMonths(world: World, rule: Rule, schedule: Schedule, place: Place): void {
  const [{ today }, tokens] = [world, toList(rule.monthDays).join()];
  // A day of the month that is written as a number has a warning of its own.
  if (today === undefined || rule.clamp !== undefined || !/D\d/i.test(tokens) || /\b(29|30|31)\b/.test(tokens)) return;
  if (!clampedDays.has(schedule)) {
    const clamped = almanacOf(world).schedule({ ...rule, clamp: true }, "UTC");
    const days = Array.from({ length: YEARS_COMPARED * 366 }, (_, index) => today + index);
    clampedDays.set(
      schedule,
      days.find((day) => clamped.includes(day) && !schedule.includes(day)),
    );
  }
  const day = clampedDays.get(schedule);
  if (day === undefined) return;
  const fix = `Write clamp: true to run on their last one, such as ${formatDay(day)}, or clamp: false to skip them.`;
  place.at("monthDays").warn("some months have too few working days for this, and are skipped", { fix });
}

/** Reports only a circle that `self` is part of, or a chain that it heads. Any other refusal has been reported where it is written. */
function attempt<T>(compile: () => T, place: Place, self?: DocumentName): T | undefined {
  try {
    return compile();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const members = error instanceof Circle ? error.members : [];
    const isInCircle = members.some(({ kind, name }) => kind === self?.kind && name === self.name);
    if (isInCircle || (self && error instanceof TooDeep)) place.refuse(error);
    return undefined;
  }
}

/** Undefined if the token is in another document. */
function placeOf({ culprit = "" }: Refusal, rule: Place): Place | undefined {
  const lists = [rule.at("weekDays"), rule.at("monthDays")];
  return [...lists, ...lists.flatMap((list) => list.items())].find(
    ({ node }) => typeof node.value === "string" && node.value.toUpperCase().includes(culprit.toUpperCase()),
  );
}

function hasOwnErrors(rule: Rule, { node }: Place): boolean {
  const source = new Source("", "", true);
  checkSchedule(rule, new Place(source, node));
  return hasErrors(source.problems);
}

/** What is left after a fault was taken out does not say what its author meant. */
function wasRepaired({ value, removed }: TreeNode): boolean {
  return removed !== undefined || (typeof value === "object" && [...(value?.values() ?? [])].some(wasRepaired));
}
