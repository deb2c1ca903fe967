// Lists as people write them: one item, several with commas, or a range with a dash.
import { Refusal } from "../definitions/index.js";
import { MONTHS, WEEK_DAYS, indexOfName, modulo } from "./day.js";

export interface Scale {
  /** With its article. */
  readonly noun: string;
  readonly least: number;
  readonly most: number;
  /** For the numbers from `least` on. A range of a scale with names can wrap around: `fri-mon`. */
  readonly names?: readonly string[];
  /** Numbers would be ambiguous. */
  readonly namesOnly?: boolean;
}

export const HOUR_SCALE: Scale = { noun: "an hour", least: 0, most: 23 };
export const MINUTE_SCALE: Scale = { noun: "a minute", least: 0, most: 59 };
export const MONTH_SCALE: Scale = { noun: "a month", least: 1, most: 12, names: MONTHS };
export const YEAR_SCALE: Scale = { noun: "a year", least: 1970, most: 2199 };
export const WEEK_DAY_SCALE: Scale = {
  noun: "a day of the week",
  least: 0,
  most: 6,
  names: WEEK_DAYS,
  namesOnly: true,
};

export function splitSeries(text: string): string[] {
  return text.split(",").map((item) => item.trim());
}

export function readSeries(text: string, scale: Scale): number[] {
  return splitSeries(text).flatMap((item) => readRange(item, scale));
}

export function readRange(text: string, scale: Scale): number[] {
  const [, from = text, to = from] = /^(\w+) ?- ?(\w+)$/.exec(text) ?? [];
  const [first, last] = [readValue(from, scale), readValue(to, scale)];
  if (first > last && !scale.names) throw new Refusal(`the range ${text} runs backwards`, { culprit: text });
  const size = scale.most - scale.least + 1;
  return Array.from(
    { length: modulo(last - first, size) + 1 },
    (_, step) => scale.least + ((first - scale.least + step) % size),
  );
}

export function readValue(text: string, { noun, least, most, names = [], namesOnly }: Scale): number {
  const named = indexOfName(text, names);
  if (named !== undefined) return least + named;
  if (!namesOnly && /^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const byName = `${names[0]?.slice(0, 3) ?? ""} to ${names.at(-1)?.slice(0, 3) ?? ""}`.toLowerCase();
  const choices = [...(namesOnly ? [] : [`${least} to ${most}`]), ...(names.length > 0 ? [byName] : [])];
  throw new Refusal(`"${text}" is not ${noun}`, { culprit: text, fix: `Use ${choices.join(", or ")}.` });
}
