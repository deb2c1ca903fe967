import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { FUNCTIONS, type Signature } from "./functions.js";
import { library, type Expression, type FunctionCall, type ParsedStep, type PathExpression } from "./library.js";
import { Filtered, Location, NodeSetExpression, Remembered, Root, Union } from "./node-sets.js";
import { spell } from "./spell.js";
import { Step, type Name } from "./step.js";

export interface CompiledXPath {
  readonly expression: Expression;
  /** Whether it starts with `.`, at a hit rather than at the root. */
  readonly isRelated: boolean;
}

export function compileXPath(pieces: readonly Piece[]): CompiledXPath {
  const { source, names } = spell(pieces);
  return { expression: adapt(parse(source), names), isRelated: source.startsWith(".") };
}

function parse(source: string): Expression {
  try {
    return new library.XPathParser().parse(source).expression;
  } catch {
    throw new Refusal("the XPath is malformed", { fix: "Write steps and conditions as in //order[@id='7']/state." });
  }
}

/** Puts our node sets in place of the library's, and refuses whatever would fail only when it is evaluated. */
function adapt(expression: Expression, names: readonly Name[]): Expression {
  if (expression instanceof library.PathExpr) return adaptPath(expression, names);
  if (expression instanceof library.FunctionCall) return adaptCall(expression, names);
  if (expression instanceof library.BarOperation) {
    return new Union([expression.lhs, expression.rhs].map((side) => asNodes(adapt(side, names), '"|"')));
  }
  expression.lhs &&= adapt(expression.lhs, names);
  expression.rhs &&= adapt(expression.rhs, names);
  return expression;
}

function adaptPath(
  { filter, filterPredicates = [], locationPath }: PathExpression,
  names: readonly Name[],
): Expression {
  const steps = locationPath?.steps.map((step) => adaptStep(step, names)) ?? [];
  if (filter === undefined) {
    return locationPath?.absolute ? new Remembered(new Location(new Root(), steps)) : new Location(undefined, steps);
  }
  const start = adapt(filter, names);
  if (filterPredicates.length === 0 && steps.length === 0) return start;
  const predicates = filterPredicates.map((predicate) => adapt(predicate, names));
  return new Location(new Filtered(asNodes(start, predicates.length > 0 ? '"["' : '"/"'), predicates), steps);
}

function adaptStep(step: ParsedStep, names: readonly Name[]): Step {
  const predicates = step.predicates.map((predicate) => adapt(predicate, names));
  const index = step.nodeTest.localName?.slice(1);
  return new Step({ ...step, predicates }, index === undefined ? undefined : names[Number(index)]);
}

function adaptCall(call: FunctionCall, names: readonly Name[]): Expression {
  const name = call.functionName;
  const signature = FUNCTIONS.get(name) ?? { least: 0, most: 0 };
  if (call.arguments.length < signature.least || call.arguments.length > signature.most) {
    throw new Refusal(`${name}() takes ${describeArguments(signature)}, not ${call.arguments.length}`, {
      culprit: name,
    });
  }
  call.arguments = call.arguments.map((argument) => adapt(argument, names));
  if (signature.takesNodes) for (const argument of call.arguments) asNodes(argument, `${name}()`);
  // id() is the one function that gives nodes, and a union puts them in order.
  return name === "id" ? new Union([call]) : call;
}

function describeArguments({ least, most }: Signature): string {
  if (least === most) return least === 1 ? "1 argument" : `${least} arguments`;
  return `${least} or ${most === Infinity ? "more" : most} arguments`;
}

function asNodes(expression: Expression, user: string): NodeSetExpression {
  if (expression instanceof NodeSetExpression) return expression;
  throw new Refusal(`${user} in the XPath needs nodes, but is given a text, number or boolean`, {
    fix: "Give it a path, such as //item.",
  });
}
