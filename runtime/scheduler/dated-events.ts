// Events that runs add, remove and wait for. Each is a name and a date.
import * as z from "zod";
import { type Day, formatDay, parseDay } from "../calendar/index.js";
import { type Place, Refusal, field } from "../definitions/index.js";

export const LONGEST_EVENT_NAME = 255;

export interface DatedEvent {
  readonly event: string;
  /** YYYY-MM-DD, `none`, or in a need or a removal also `any`. */
  readonly date: string;
}

export const eventKeys = {
  event: field.text
    .min(1)
    .max(LONGEST_EVENT_NAME)
    .regex(/^\P{Cc}*$/u, "cannot hold a control character")
    .describe("The name of an event."),
  date: field.optional(
    field.text,
    "Its date. Default: the run's. Also previous or next (scheduled), +1, -1, MM-DD, YYYY-MM-DD, none or any.",
  ),
};
export const eventField = z.union([eventKeys.event, field.keys(eventKeys)]);
export type EventDefinition = z.output<typeof eventField>;

const OFFSET = /^[+-]\d{1,3}$/;
const WORDS = ["run", "previous", "next", "none", "any"];

/** `words` are those that make no sense at this place. */
export function checkRelativeDate(written: string | undefined, place: Place, words: readonly string[] = []): void {
  if (written === undefined) return;
  const known = WORDS.filter((word) => !words.includes(word));
  if (known.includes(written.toLowerCase()) || OFFSET.test(written)) return;
  if ((parseDay(written) ?? parseDay(`2000-${written}`)) !== undefined) return;
  place.error(`"${written}" is not a date here`, {
    fix: `Write ${known.join(", ")}, days such as -1 or +1, MM-DD or YYYY-MM-DD.`,
  });
}

/** Undefined if the schedule has no previous or next date. Throws a Refusal if the year lacks that day. */
export function resolveRelativeDate(
  written = "run",
  day: Day,
  dateBeside: (which: "previous" | "next") => Day | undefined,
): string | undefined {
  const word = written.toLowerCase();
  if (word === "run") return formatDay(day);
  if (word === "none" || word === "any") return word;
  if (OFFSET.test(word)) return formatDay(day + Number(word));
  if (word === "previous" || word === "next") {
    const found = dateBeside(word);
    return found === undefined ? undefined : formatDay(found);
  }
  if (word.length !== 5) return word;
  const year = formatDay(day).slice(0, 4);
  if (parseDay(`${year}-${word}`) === undefined) throw new Refusal(`the year ${year} has no ${word}`);
  return `${year}-${word}`;
}

export function describeEvent({ event, date }: DatedEvent): string {
  return `the event "${event}"${date === "none" ? "" : date === "any" ? " of any date" : ` of ${date}`}`;
}
