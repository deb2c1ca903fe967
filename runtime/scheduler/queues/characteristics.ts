// What is known of a member of a queue. Its own characteristics come first, then the generic queue's, then the machine's.
import * as z from "zod";
import { type Place, commandSchema, field } from "../../definitions/index.js";
import { checkDuration, lengthOf } from "../durations.js";

const { duration, keys, optional, text } = field;

const MOST_CHARACTERISTICS = 100;
export const LONGEST_CHARACTERISTIC = 1000;
const LONGEST_TIMEOUT = 300_000;

const dynamicCharacteristic = keys({
  command: commandSchema.describe("A script that prints the value. It runs on the worker, or on that of each member."),
  every: optional(duration, "How often it is measured. Default: 1m."),
  timeout: optional(duration, "How long the command may take, up to 5m. Default: 10s."),
});
export type DynamicCharacteristic = z.output<typeof dynamicCharacteristic>;

/** In milliseconds. */
export function paceOf({ every = "1m", timeout = "10s" }: DynamicCharacteristic): { every: number; timeout: number } {
  return { every: lengthOf(every), timeout: lengthOf(timeout) };
}

export const characteristicsField = z.record(z.string(), z.union([text, dynamicCharacteristic]));
export type Characteristics = z.output<typeof characteristicsField>;

/** What a worker has found out. */
export interface Reading {
  /** The queue whose document declares the characteristic. Empty for a fact of the machine. */
  readonly queue: string;
  readonly name: string;
  /** Null if it could not be measured. */
  readonly value: string | null;
  readonly failure: string | null;
  readonly measuredAt: number;
}

export interface Characteristic extends Omit<Reading, "measuredAt"> {
  readonly source: "machine" | "user" | "dynamic";
  readonly measuredAt: number | null;
}

export interface Declarer {
  readonly name: string;
  readonly characteristics?: Characteristics;
}

/** `declarers` go from the member outwards. One that has no value at present leaves it to the next. */
export function characteristicsOf(
  declarers: readonly Declarer[],
  readings: readonly Reading[],
): Map<string, Characteristic> {
  const declared = declarers.flatMap(({ name: queue, characteristics = {} }) =>
    Object.entries(characteristics).map(([name, written]): Characteristic => {
      const unmeasured = { queue, name, failure: null, measuredAt: null };
      if (typeof written === "string") return { ...unmeasured, source: "user", value: written };
      const reading = readings.find((each) => each.queue === queue && each.name === name);
      return { ...unmeasured, value: null, ...reading, source: "dynamic" };
    }),
  );
  const facts = readings.filter(({ queue }) => queue === "").map((fact) => ({ ...fact, source: "machine" as const }));
  const found = new Map<string, Characteristic>();
  for (const each of [...declared, ...facts]) {
    const earlier = found.get(each.name);
    if (!earlier || (earlier.value === null && each.value !== null)) found.set(each.name, each);
  }
  return found;
}

export function checkCharacteristics(characteristics: Characteristics | undefined, place: Place): void {
  for (const [name, written] of checkedEntries(characteristics, place)) {
    if (typeof written !== "string") checkPace(written, place.at(name));
    else if (written.length > LONGEST_CHARACTERISTIC)
      place.at(name).error(`a characteristic has at most ${LONGEST_CHARACTERISTIC} characters`);
  }
}

function checkPace(written: DynamicCharacteristic, place: Place): void {
  checkDuration(written.every, place.at("every"), 1000);
  checkDuration(written.timeout, place.at("timeout"), 1);
  if (paceOf(written).timeout > LONGEST_TIMEOUT) place.at("timeout").error("this must be 5m or less");
}

/** Of a map whose keys are the names of characteristics. */
export function checkedEntries<T>(map: Readonly<Record<string, T>> | undefined, place: Place): [string, T][] {
  const entries = Object.entries(map ?? {});
  if (entries.length > MOST_CHARACTERISTICS) {
    place.error(`there can be at most ${MOST_CHARACTERISTICS} of these`);
    return [];
  }
  for (const [name] of entries)
    if (!field.isName(name) || name.length > 100)
      place.at(name).key.error("this cannot be the name of a characteristic", {
        fix: "Use up to 100 letters, digits, _ and -.",
      });
  return entries;
}
