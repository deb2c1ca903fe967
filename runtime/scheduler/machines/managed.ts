// The key `managed` of a queue.
import * as z from "zod";
import { type Place, field, parseDuration } from "../../definitions/index.js";
import { checkDuration, lengthOf } from "../durations.js";

const { count, duration, keys, oneOrMany, optional, text, textOrEmpty } = field;

export const MOST_MACHINES = 500;
const LONGEST_LOOK_AHEAD = "1d";

const smartSchema = keys({
  minimum: optional(count(), "So many machines are always up. Default: 0."),
  maximum: count(1).describe("No more machines than this are ever up."),
  lookAhead: optional(duration, "A machine stays up for the starts that are scheduled within this time. Default: 30m."),
  startUp: optional(duration, "So long before a scheduled start, its machine is powered up. Default: 5m."),
  idle: optional(duration, "A machine is powered down after so long without a job. Default: 5m."),
});

export const managedSchema = keys({
  plugin: text.min(1).describe("The provider: the plug-in that makes the machines."),
  connection: optional(text.min(1), "The connection that the provider uses."),
  with: optional(
    z.record(z.string(), oneOrMany(textOrEmpty)),
    "The provider's job attributes, as plain text. A change replaces the machines.",
  ),
  machines: optional(count(), 'How many machines are up. Not beside "smart". Default: 1.'),
  limit: optional(count(1), "The most jobs on one machine. Default: 1."),
  retention: optional(duration, "A machine that is powered down is terminated after this long. Default: never."),
  connectWithin: optional(duration, "A machine is replaced if its worker is absent for this long. Default: 15m."),
  smart: optional(smartSchema, "Lets the number of machines follow the demand."),
});
export type ManagedDefinition = z.output<typeof managedSchema>;

export function checkManaged(managed: ManagedDefinition, place: Place): void {
  const { machines, smart } = managed;
  checkDuration(managed.retention, place.at("retention"));
  checkDuration(managed.connectWithin, place.at("connectWithin"), 1000);
  const tooMany = `a queue can have at most ${MOST_MACHINES} machines`;
  if (machines !== undefined && machines > MOST_MACHINES) place.at("machines").error(tooMany);
  if (!smart) return;
  if (machines !== undefined) {
    const fix = 'For machines that are always up, write "minimum" under "smart".';
    place.at("machines").key.error("a smart queue works out its own number of machines", { fix });
  }
  if (smart.maximum > MOST_MACHINES) place.at("smart", "maximum").error(tooMany);
  if ((smart.minimum ?? 0) > smart.maximum) place.at("smart", "minimum").error('"minimum" is more than "maximum"');
  for (const key of ["lookAhead", "startUp", "idle"] as const) checkDuration(smart[key], place.at("smart", key));
  for (const key of ["lookAhead", "startUp"] as const) {
    if ((parseDuration(smart[key] ?? "") ?? 0) > lengthOf(LONGEST_LOOK_AHEAD))
      place.at("smart", key).error(`this must be ${LONGEST_LOOK_AHEAD} or less`);
  }
}

/** With the defaults, and times in milliseconds. */
export interface Capacity {
  readonly machines: number;
  readonly limit: number;
  readonly retention: number;
  readonly connectWithin: number;
  readonly smart?: Smart;
}

export interface Smart {
  readonly minimum: number;
  readonly maximum: number;
  readonly lookAhead: number;
  readonly startUp: number;
  readonly idle: number;
}

export function capacityOf({ machines = 1, limit = 1, retention, connectWithin, smart }: ManagedDefinition): Capacity {
  return {
    machines,
    limit,
    retention: retention === undefined ? Infinity : lengthOf(retention),
    connectWithin: lengthOf(connectWithin ?? "15m"),
    smart: smart && {
      minimum: smart.minimum ?? 0,
      maximum: smart.maximum,
      lookAhead: lengthOf(smart.lookAhead ?? "30m"),
      startUp: lengthOf(smart.startUp ?? "5m"),
      idle: lengthOf(smart.idle ?? "5m"),
    },
  };
}
