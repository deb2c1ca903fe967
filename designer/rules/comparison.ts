// A comparison as a form shows it: clauses, each an operator in words with its values.
import { isMap, parseFlag, toList } from "../../runtime/definitions/index.js";
import { textOf } from "../draft/data.js";
import type { Data, Written } from "../text/index.js";

type Shape = "one" | "list" | "range" | "fixed";

interface Traits {
  readonly words: string;
  readonly key: string;
  readonly shape: Shape;
  /** What the shape `fixed` writes. */
  readonly value?: string | boolean;
}

const one = (key: string, words: string): Traits => ({ key, words, shape: "one" });

export const OPERATORS = {
  success: { key: "equals", words: "is a success", shape: "fixed", value: "success" },
  failure: { key: "equals", words: "is a failure", shape: "fixed", value: "failure" },
  equals: one("equals", "is"),
  notEquals: one("notEquals", "is not"),
  oneOf: { key: "equals", words: "is one of", shape: "list" },
  noneOf: { key: "notEquals", words: "is none of", shape: "list" },
  contains: one("contains", "contains"),
  notContains: one("notContains", "does not contain"),
  startsWith: one("startsWith", "starts with"),
  endsWith: one("endsWith", "ends with"),
  matches: one("matches", "matches the pattern"),
  gt: one("gt", "is greater than"),
  gte: one("gte", "is at least"),
  lt: one("lt", "is less than"),
  lte: one("lte", "is at most"),
  between: { key: "between", words: "is between", shape: "range" },
  exists: { key: "exists", words: "exists", shape: "fixed", value: true },
  missing: { key: "exists", words: "is missing", shape: "fixed", value: false },
} satisfies Record<string, Traits>;

export type Operator = keyof typeof OPERATORS;
const ALL = Object.keys(OPERATORS) as Operator[];

export interface Clause {
  /** As written. */
  readonly key: string;
  /** Undefined for a key that is no operator. */
  readonly operator?: Operator;
  readonly values: readonly string[];
}

/** `isStatus`: the words success and failure count as operators. */
export function clausesOf(comparison: Data | undefined, isStatus = false): Clause[] {
  const entries = isMap(comparison) ? Object.entries(comparison) : [["equals", comparison ?? ""] as const];
  return entries
    .filter(([key]) => key !== "cdata")
    .map(([key, value]) => {
      const operator = operatorOf(key, value, isStatus);
      return { key, operator, values: key === "exists" ? [] : toList(value).map(textOf) };
    });
}

function operatorOf(key: string, value: Data, isStatus: boolean): Operator | undefined {
  const word = textOf(value).toLowerCase();
  if (key === "exists") return parseFlag(word) === false ? "missing" : "exists";
  if (key === "equals" && isStatus && (word === "success" || word === "failure")) return word;
  if (Array.isArray(value) && (key === "equals" || key === "notEquals")) return key === "equals" ? "oneOf" : "noneOf";
  return ALL.find((operator) => operator === key && OPERATORS[operator].key === key);
}

/** Those that a clause can take beside `others`: each key comes once. */
export function operatorsBeside(others: readonly Clause[], isStatus: boolean): Operator[] {
  return ALL.filter((operator) => isStatus || (operator !== "success" && operator !== "failure")).filter(
    (operator) => !others.some(({ key }) => key === OPERATORS[operator].key),
  );
}

/** What `operator` is written with, when it takes over the values of `clause`. */
export function operandFor(operator: Operator, clause?: Clause): Written {
  const { shape, value = "" }: Traits = OPERATORS[operator];
  const values = clause?.operator && OPERATORS[clause.operator].shape === "fixed" ? [] : (clause?.values ?? []);
  const [first = "", second = ""] = values;
  return { one: first, list: values.length > 0 ? values : [""], range: [first, second], fixed: value }[shape];
}
