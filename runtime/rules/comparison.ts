import { type ComparisonDefinition, type Place, Refusal, toList } from "../definitions/index.js";
import { type Scope, type Template, constantText, fill, fillText, hasRawValue, outline } from "../expressions/index.js";
import type { RuleContext } from "./context.js";
import type { Hit } from "./hit.js";
import { compareNumbers } from "./numbers.js";
import { type Pattern, compilePattern } from "./pattern.js";
import { type InnerXml, type Selector, compileCdata } from "./selector.js";

type Check = (text: string, scope: Scope, hit?: Hit) => boolean;

export interface Comparison {
  /** With `exists: false`, it holds where there is no hit, and nowhere else. */
  readonly wantsNone: boolean;
  readonly inner?: InnerXml;
  readonly checks: readonly Check[];
}

type Operand = (scope: Scope) => string;

const TEXT_OPERATORS = {
  contains: (text: string, operand: string) => text.includes(operand),
  notContains: (text: string, operand: string) => !text.includes(operand),
  startsWith: (text: string, operand: string) => text.startsWith(operand),
  endsWith: (text: string, operand: string) => text.endsWith(operand),
};

const ORDER_OPERATORS = {
  gt: (order: number) => order > 0,
  gte: (order: number) => order >= 0,
  lt: (order: number) => order < 0,
  lte: (order: number) => order <= 0,
};

/** `subject` is the kind of value that is compared. A status also equals the word `success` or `failure`. */
export function compileComparison(
  written: ComparisonDefinition,
  place: Place,
  context: RuleContext,
  subject?: Selector["kind"],
): Comparison {
  const definition = typeof written === "string" || Array.isArray(written) ? { equals: written } : written;
  const checks: Check[] = [];
  const operandAt = (text: string, at: Place): Operand => operandOf(context.template(text, at));

  for (const operator of ["equals", "notEquals"] as const) {
    if (definition[operator] === undefined) continue;
    const at = place.at(operator);
    const options = toList(definition[operator]).map((text, index) => {
      if (!text.includes("{{")) checkCode(text, subject, at.at(index));
      return operandAt(text, at.at(index));
    });
    const equal = subject === "status" ? statusIs : subject === "body" ? bodyIs : (a: string, b: string) => a === b;
    checks.push(
      (text, scope, hit) => options.some((option) => equal(text, option(scope), hit)) === (operator === "equals"),
    );
  }
  for (const [operator, holds] of Object.entries(TEXT_OPERATORS)) {
    const text = definition[operator as keyof typeof TEXT_OPERATORS];
    if (text === undefined) continue;
    const operand = operandAt(text, place.at(operator));
    checks.push((value, scope) => holds(value, operand(scope)));
  }
  for (const [operator, holds] of Object.entries(ORDER_OPERATORS)) {
    const text = definition[operator as keyof typeof ORDER_OPERATORS];
    if (text !== undefined) checks.push(orderCheck(text, holds, place.at(operator), context));
  }
  if (definition.between) {
    const [low = "", high = ""] = definition.between;
    if ((compareNumbers(low, high) ?? 0) > 0)
      place.at("between").error("this range is empty", { fix: "Write [low, high]." });
    checks.push(
      orderCheck(low, ORDER_OPERATORS.gte, place.at("between", 0), context),
      orderCheck(high, ORDER_OPERATORS.lte, place.at("between", 1), context),
    );
  }
  if (definition.matches !== undefined) {
    const pattern = compilePatternAt(definition.matches, place.at("matches"), context);
    checks.push((text, scope) => pattern(scope).test(text));
  }

  const { exists, cdata } = definition;
  if (exists === false && checks.length > 0) place.error('"exists: false" leaves nothing to compare');
  if (exists === undefined && cdata === undefined && checks.length === 0) {
    place.lacks("this comparison is empty", { fix: "Give a value, or an operator such as equals or exists." });
  }
  const inner = cdata === undefined ? undefined : compileCdata(cdata, place.at("cdata"), context);
  return { wantsNone: exists === false, inner, checks };
}

export function compilePatternAt(text: string, place: Place, context: RuleContext): (scope: Scope) => Pattern {
  const template = context.template(text, place);
  const outlined = hasRawValue(template) ? undefined : place.attempt(() => compilePattern(outline(template, false)));
  return outlined && constantText(template) !== undefined
    ? () => outlined
    : (scope) => compilePattern(fill(template, scope));
}

function operandOf(template: Template): Operand {
  const constant = constantText(template);
  return constant === undefined ? (scope) => fillText(template, scope) : () => constant;
}

function orderCheck(written: string, holds: (order: number) => boolean, place: Place, context: RuleContext): Check {
  const template = context.template(written, place);
  const isNumber = (text: string): boolean => compareNumbers(text, "0") !== undefined;
  if (constantText(template) !== undefined && !isNumber(written)) {
    place.error(`"${written}" is not a number`, { fix: "Order compares numbers. For text, use equals or matches." });
  }
  const operand = operandOf(template);
  return (text, scope) => {
    const bound = operand(scope);
    const order = compareNumbers(text, bound);
    // A limit that is no number must not quietly let everything pass.
    if (order === undefined && !isNumber(bound)) throw new Refusal(`${written} is "${bound}", which is not a number`);
    return order !== undefined && holds(order);
  };
}

/** A status or an exit code that can never come would make its rule dead without a word. */
function checkCode(text: string, subject: Selector["kind"] | undefined, place: Place): void {
  if (subject === "status" && !/^(\d{3}|success|failure)$/i.test(text)) {
    place.error(`"${text}" is not an HTTP status`, { fix: "Use three digits, success, failure or a range: between." });
  }
  if (subject === "exit" && !/^(0|-?[1-9]\d*)$/.test(text)) {
    place.error(`"${text}" is not an exit code`, { fix: "Use a whole number, a list such as [1, 2], or between." });
  }
}

/** `echo done` says done. */
function bodyIs(body: string, wanted: string): boolean {
  return body === wanted || body === `${wanted}\n` || body === `${wanted}\r\n`;
}

function statusIs(status: string, wanted: string, hit?: Hit): boolean {
  const word = wanted.toLowerCase();
  return word === "success" || word === "failure" ? hit?.failed === (word === "failure") : status === wanted;
}

/** Whether one hit satisfies `comparison`, leaving `wantsNone` aside. */
export function fits(comparison: Comparison, hit: Hit, scope: Scope): boolean {
  const passes = (each: Hit): boolean => comparison.checks.every((check) => check(each.text, scope, each));
  return comparison.inner ? comparison.inner(hit, scope).some(passes) : passes(hit);
}

/** Whether a text that is known to be there satisfies `comparison`. One that cannot be compared does not. */
export function textFits(comparison: Comparison, text: string, scope: Scope): boolean {
  try {
    return fits(comparison, { text }, scope) !== comparison.wantsNone;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}
