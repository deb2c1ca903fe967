import type { ComparisonDefinition } from "../../../definitions/index.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { translatePattern } from "./pattern.js";

type Operator =
  | ("any" | "equals" | "notEquals" | "gt" | "gte" | "lt" | "lte" | "between")
  | ("contains" | "notContains" | "startsWith" | "endsWith" | "matches");

/** The keys in which one kind of object holds its comparison. */
export interface ComparisonKeys {
  readonly operator: string;
  readonly value: string;
  /** Of the end of a range. */
  readonly end?: string;
}

const spellings = (meaning: Operator, words: string): Record<string, Operator> =>
  Object.fromEntries(words.split(" ").map((word) => [word, meaning]));

const OPERATORS: Vocabulary<Operator> = {
  known: {
    any: "any",
    eq: "equals",
    ne: "notEquals",
    gt: "gt",
    lt: "lt",
    start: "startsWith",
    contain: "contains",
    contains: "contains",
    notcontain: "notContains",
  },
  likely: {
    ...spellings("any", "exist exists"),
    ...spellings("equals", "equal equals"),
    ...spellings("notEquals", "neq notEqual notEquals"),
    ...spellings("gte", "ge gte geq"),
    ...spellings("lte", "le lte leq"),
    ...spellings("between", "range inRange between"),
    ...spellings("notContains", "notContains doesNotContain"),
    ...spellings("startsWith", "starts startWith startsWith"),
    ...spellings("endsWith", "end ends endWith endsWith"),
    ...spellings("matches", "regex regexp match matches matchRegex"),
  },
};

/** Undefined if any value will do. */
export function translateComparison(source: Fields, keys: ComparisonKeys): ComparisonDefinition | undefined {
  const operator = source.word(keys.operator, OPERATORS) ?? "any";
  if (operator === "any") return undefined;
  const value = source.template(keys.value, source.json(keys.value));
  switch (operator) {
    case "equals":
      return value;
    case "matches":
      return { matches: translatePattern(source, keys.value, "test") };
    case "between":
      return { between: [value.trim(), keys.end === undefined ? "" : source.template(keys.end).trim()] };
    default:
      return { [operator]: /^[gl]te?$/.test(operator) ? value.trim() : value };
  }
}
