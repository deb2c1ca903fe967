// What a job asks of the member that runs it.
import * as z from "zod";
import { type Place, field, listWords } from "../../definitions/index.js";
import { compareNumbers } from "../../rules/index.js";
import { LONGEST_CHARACTERISTIC, checkedEntries } from "./characteristics.js";

const { flag, keys, oneOrMany, optional, text, toList } = field;

const comparison = keys({
  equals: optional(oneOrMany(text), "It is this, or one of these."),
  notEquals: optional(oneOrMany(text), "It is none of these."),
  contains: optional(text, "It holds this text."),
  gt: optional(text, "It is a number above this."),
  gte: optional(text, "It is this number or more."),
  lt: optional(text, "It is a number below this."),
  lte: optional(text, "It is this number or less."),
  exists: optional(flag, "It has any value; or with false, none."),
});
type Comparison = z.output<typeof comparison>;

export const requiresField = z.record(z.string(), z.union([text, z.array(text), comparison]));
export type Requires = z.output<typeof requiresField>;

const ORDERS = [
  { key: "gt", words: "above", holds: (order: number) => order > 0 },
  { key: "gte", words: "at least", holds: (order: number) => order >= 0 },
  { key: "lt", words: "below", holds: (order: number) => order < 0 },
  { key: "lte", words: "at most", holds: (order: number) => order <= 0 },
] as const;

function comparisonOf(written: Requires[string]): Comparison {
  return typeof written === "string" || Array.isArray(written) ? { equals: written } : written;
}

/** Those that the values do not meet, each in words. */
export function unmetRequirements(requires: Requires, valueOf: (name: string) => string | undefined): string[] {
  return Object.entries(requires).flatMap(([name, written]) => {
    const wanted = comparisonOf(written);
    return meets(valueOf(name), wanted) ? [] : `${name} ${describe(wanted)}`;
  });
}

function meets(value: string | undefined, wanted: Comparison): boolean {
  const { equals, notEquals, contains = "", exists = true } = wanted;
  if (value === undefined || !exists) return value === undefined && !exists;
  const inOrder = ORDERS.every(({ key, holds }) => {
    const bound = wanted[key];
    return bound === undefined || holds(compareNumbers(value, bound) ?? NaN);
  });
  const isEqual = equals === undefined || toList(equals).includes(value);
  return inOrder && isEqual && !toList(notEquals).includes(value) && value.includes(contains);
}

function describe(wanted: Comparison): string {
  const { equals, notEquals, contains, exists } = wanted;
  const quoted = (texts: string | string[]): string =>
    listWords(
      toList(texts).map((each) => JSON.stringify(each)),
      "or",
    );
  const parts = [
    equals !== undefined && `is ${quoted(equals)}`,
    notEquals !== undefined && `is not ${quoted(notEquals)}`,
    contains !== undefined && `contains ${quoted(contains)}`,
    ...ORDERS.map(({ key, words }) => wanted[key] !== undefined && `is ${words} ${wanted[key]}`),
  ].filter((part) => part !== false);
  return parts.length > 0 ? parts.join(" and ") : `has ${exists ? "a" : "no"} value`;
}

export function checkRequires(requires: Requires | undefined, place: Place): void {
  for (const [name, written] of checkedEntries(requires, place)) {
    const [wanted, at] = [comparisonOf(written), place.at(name)];
    const { exists, ...operands } = wanted;
    const texts = Object.values(operands).flat();
    if (texts.join("").length > LONGEST_CHARACTERISTIC)
      at.error(`a requirement has at most ${LONGEST_CHARACTERISTIC} characters`);
    else if (exists === false && texts.length > 0) at.error('"exists: false" leaves nothing to compare');
    else if ((exists === undefined && texts.length === 0) || wanted.equals?.length === 0)
      at.error("this requirement is empty", { fix: "Give a value, or an operator such as gte or exists." });
    if (typeof written === "string" && /^[<>]=? *-?\d/.test(written))
      at.warn("this is compared as text, not as a number", { fix: "Use gt, gte, lt or lte, as in { gte: 8 }." });
    for (const { key } of ORDERS)
      if (compareNumbers(wanted[key] ?? "0", "0") === undefined)
        at.at(key).error("this is not a number", { fix: "Order compares numbers. For text, use equals or contains." });
  }
}
