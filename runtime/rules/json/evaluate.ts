import { calculate } from "./arithmetic.js";
import { compare } from "./compare.js";
import type { Expression, Path } from "./path.js";
import type { Place } from "./place.js";
import { JsonNumber, scalarText, type JsonValue } from "./value.js";

export interface Lookup {
  /** What a path inside an expression finds, where `@` is `item`. */
  values(path: Path, item: Place): JsonValue[];
}

/** Whether `item` passes a filter. */
export function holds(condition: Expression, item: Place, lookup: Lookup): boolean {
  switch (condition.kind) {
    case "any":
      return condition.conditions.some((each) => holds(each, item, lookup));
    case "all":
      return condition.conditions.every((each) => holds(each, item, lookup));
    case "not":
      return !holds(condition.condition, item, lookup);
    case "compare": {
      const rights = evaluate(condition.right, item, lookup);
      return evaluate(condition.left, item, lookup).some((left) =>
        rights.some((right) => compare(left, condition.operator, right)),
      );
    }
    default:
      return evaluate(condition, item, lookup).some(
        (value) => value !== null && value !== false && (!isZero(value) || readsMember(condition)),
      );
  }
}

/** The values of an expression: none if something is missing, and several if a path finds several. */
export function evaluate(expression: Expression, item: Place, lookup: Lookup): JsonValue[] {
  switch (expression.kind) {
    case "literal":
      return [expression.value];
    case "path":
      return lookup.values(expression.path, item);
    case "call": {
      const argument = expression.argument && single(expression.argument, item, lookup);
      const operands = evaluate(expression.operand, item, lookup);
      // What is missing holds nothing, so `@.tags.indexOf('a') != -1` must not pass for want of a result.
      return (operands.length > 0 ? operands : [null])
        .map((operand) => expression.method.apply(operand, argument))
        .filter((result) => result !== undefined);
    }
    case "matches": {
      const texts = evaluate(expression.operand, item, lookup).map(scalarText);
      return [texts.some((text) => text !== undefined && expression.pattern.test(text)) || expression.miss];
    }
    case "arithmetic": {
      const { left, sign, right } = expression;
      const result = calculate(single(left, item, lookup), sign, single(right, item, lookup));
      return result === undefined ? [] : [result];
    }
    default:
      return [holds(expression, item, lookup)];
  }
}

/** The value of an expression that has just one. Every pairing of several would multiply the work at each sign. */
function single(expression: Expression, item: Place, lookup: Lookup): JsonValue | undefined {
  const values = evaluate(expression, item, lookup);
  return values.length === 1 ? values[0] : undefined;
}

function isZero(value: JsonValue): boolean {
  return value instanceof JsonNumber && value.digits === "0";
}

/** A member that is 0 is there. A length or a result of 0 is always there, so one who tests it means "not 0". */
function readsMember(expression: Expression): boolean {
  if (expression.kind !== "path") return false;
  const last = expression.path.segments.at(-1)?.kind;
  return last !== "length" && last !== "size" && last !== "name";
}
