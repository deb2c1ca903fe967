import { compareNumbers } from "../numbers.js";
import type { Operator } from "./path.js";
import { isContainer, JsonNumber, toText, type JsonValue } from "./value.js";

/** Whether a comparison in a filter holds. */
export function compare(left: JsonValue, operator: Operator, right: JsonValue): boolean {
  switch (operator) {
    case "==":
      return equal(left, right);
    case "in":
      return (Array.isArray(right) ? right : [right]).some((item) => equal(left, item));
    case "<":
      return order(left, right) < 0;
    case "<=":
      return order(left, right) <= 0;
    case ">":
      return order(left, right) > 0;
    case ">=":
      return order(left, right) >= 0;
  }
}

/** Inserted values are text, so a string equals the number or boolean that is written the same way. */
export function equal(a: JsonValue, b: JsonValue): boolean {
  if (a === null || b === null) return a === b;
  if (a instanceof JsonNumber && b instanceof JsonNumber) return compareNumbers(a.digits, b.digits) === 0;
  if (!isContainer(a) && !isContainer(b)) return toText(a) === toText(b);
  if (!isContainer(a) || !isContainer(b) || Array.isArray(a) !== Array.isArray(b)) return false;
  const others = new Map(Object.entries(b));
  const members = Object.entries(a);
  return (
    members.length === others.size &&
    members.every(([key, member]) => others.has(key) && equal(member, others.get(key) ?? null))
  );
}

/** As numbers if both read as one, else as strings; NaN, which satisfies no operator, if they have no order. */
function order(a: JsonValue, b: JsonValue): number {
  if (isContainer(a) || isContainer(b)) return NaN;
  const asNumbers = compareNumbers(toText(a), toText(b));
  if (asNumbers !== undefined) return asNumbers;
  if (typeof a !== "string" || typeof b !== "string") return NaN;
  return a < b ? -1 : a > b ? 1 : 0;
}
