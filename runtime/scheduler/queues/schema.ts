// The keys of a queue. An execution queue stands for one worker; a generic queue passes its runs to its members.
import * as z from "zod";
import { checkTime, checkZone, parseTime } from "../../calendar/index.js";
import { type Place, field } from "../../definitions/index.js";
import { checkAlerts, mentionsInAlerts } from "../alerts/check.js";
import { alertsField } from "../alerts/rules.js";
import { checkManaged, managedSchema } from "../machines/managed.js";
import { HIGHEST_PRIORITY } from "../priority.js";
import type { Mention } from "../subject.js";
import { checkVariables, definitionOf, variablesField } from "../variables.js";
import { characteristicsField, checkCharacteristics } from "./characteristics.js";

const { count, flag, keys, oneOrMany, optional, text, toList, word } = field;

export const ALGORITHMS = ["round-robin", "sequential", "workload"] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

const MOST_MEMBERS = 500;
const MOST_WINDOWS = 48;

const dailyWindow = keys({
  from: text.describe("The time of day at which it begins."),
  to: text.describe("The time of day at which it ends. If that is before `from`, it is on the next day."),
});
export type DailyWindow = z.output<typeof dailyWindow>;

export const queueKeys = {
  worker: optional(text.min(1), "The worker or host that runs its jobs. Default: a host that is not --queued-only."),
  limit: optional(count(), "How many runs it has at once. Default: no limit."),
  members: optional(z.array(text.min(1)), "The execution queues that run its jobs. They make it a generic queue."),
  managed: optional(managedSchema, "Makes it a generic queue whose members are machines that a provider makes for it."),
  algorithm: optional(word(...ALGORITHMS), "How it chooses among its members. Default: round-robin."),
  heuristic: optional(flag, "Each day's scheduled starts are planned over its members ahead, from their past lengths."),
  fence: optional(
    count().refine((value) => value <= HIGHEST_PRIORITY, `must be ${HIGHEST_PRIORITY} or less`),
    "Only runs with a higher priority begin. Default: 0, which lets all pass.",
  ),
  stopped: optional(oneOrMany(dailyWindow), "The times of each day at which its runs wait."),
  closed: optional(oneOrMany(dailyWindow), "The times of each day at which it takes no new run."),
  zone: optional(text.min(1), "The time zone of those times. Default: the host's."),
  characteristics: optional(characteristicsField, "What jobs can require of it: values, or commands that give them."),
  variables: optional(variablesField, "For its jobs. They come before all others."),
  alerts: optional(alertsField, "The shared alerts that hold for it, and rules of its own."),
};

export interface QueueDefinition extends z.output<z.ZodObject<typeof queueKeys>> {
  readonly name: string;
  readonly description?: string;
  readonly disabled?: boolean;
}

export function isGeneric({ members, managed }: QueueDefinition): boolean {
  return members !== undefined || managed !== undefined;
}

/** All that needs no other document. */
export function checkQueue(definition: QueueDefinition, place: Place): void {
  if (isGeneric(definition)) {
    for (const key of ["worker", "limit"] as const)
      if (definition[key] !== undefined)
        place.at(key).key.error(`a generic queue has no "${key}"`, { fix: "Set it on an execution queue." });
  } else if (definition.algorithm !== undefined) place.at("algorithm").key.error('"algorithm" goes with "members"');
  if (definition.heuristic && !definition.members) place.at("heuristic").key.error('"heuristic" goes with "members"');
  if (definition.worker !== undefined && !/^[^\p{Cc}\p{Cs}]{1,200}$/u.test(definition.worker))
    place.at("worker").error("this cannot be the name of a worker");
  if (definition.managed) checkManaged(definition.managed, place.at("managed"));
  if (definition.managed && definition.members)
    place.at("members").key.error('a managed queue has no "members": its machines are its members');
  checkMembers(definition, place.at("members"));
  for (const key of ["stopped", "closed"] as const) checkWindows(toList(definition[key]), place.at(key));
  if (definition.zone !== undefined) checkZone(definition.zone, place.at("zone"));
  checkCharacteristics(definition.characteristics, place.at("characteristics"));
  checkVariables(definition.variables, place.at("variables"));
  for (const [name, written] of Object.entries(definition.members ? {} : (definition.variables ?? {})))
    if (definitionOf(written).required)
      place.at("variables", name, "required").key.error(`"${name}" cannot be required: only members override a queue`);
  checkAlerts(definition.alerts, place, "queue");
}

export function mentionsInQueue({ members = [], alerts }: QueueDefinition): Mention[] {
  return [
    ...members.slice(0, MOST_MEMBERS).map((name, index) => ({ kind: "queue", name, path: ["members", index] })),
    ...mentionsInAlerts(alerts),
  ];
}

function checkMembers({ members }: QueueDefinition, place: Place): void {
  if (!members) return;
  if (members.length > MOST_MEMBERS) return place.error(`a queue can have at most ${MOST_MEMBERS} members`);
  if (members.length === 0) place.warn("it has no members, so its runs would wait until it gets one");
  for (const [index, name] of members.entries())
    if (members.indexOf(name) < index) place.at(index).error(`"${name}" is a member already`);
}

function checkWindows(windows: readonly DailyWindow[], place: Place): void {
  if (windows.length > MOST_WINDOWS) return place.error(`there can be at most ${MOST_WINDOWS} of these`);
  for (const [index, { from, to }] of windows.entries()) {
    checkTime(from, place.at(index, "from"));
    checkTime(to, place.at(index, "to"));
    if (parseTime(from) !== undefined && parseTime(from) === parseTime(to))
      place.at(index, "to").error('this is the same time as "from"', { fix: "Give the time at which it ends." });
  }
}
