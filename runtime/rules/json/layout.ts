// Whole JSON texts, side by side.
import { compareNumbers } from "../numbers.js";
import { parseJson } from "./parse.js";
import { JsonNumber, type JsonValue, isObject, toJson } from "./value.js";

/** Whether two JSON texts hold the same value. The order of members and the spelling of numbers do not count. */
export function sameJson(a: string, b: string): boolean {
  return a === b || same(parseJson(a), parseJson(b));
}

function same(a: JsonValue | undefined, b: JsonValue | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  if (a instanceof JsonNumber) return b instanceof JsonNumber && compareNumbers(toJson(a), toJson(b)) === 0;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => same(item, b[i]));
  if (!isObject(a) || !isObject(b)) return a === b;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => same(a[name], b[name]));
}

/** Each scalar and empty container of a JSON text, as JSON, by its JSONPath. */
export function jsonLeaves(text: string): Map<string, string> {
  const leaves = new Map<string, string>();
  const visit = (value: JsonValue, path: string): void => {
    const children = Array.isArray(value)
      ? value.map((item, index) => [`[${index}]`, item] as const)
      : Object.entries(isObject(value) ? value : {}).map(
          ([name, member]) => [/^[\w-]+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`, member] as const,
        );
    for (const [step, child] of children) visit(child, path + step);
    if (children.length === 0) leaves.set(path, toJson(value));
  };
  visit(parseJson(text), "$");
  return leaves;
}
