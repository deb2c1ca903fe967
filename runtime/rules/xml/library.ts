// The parts of the xpath package that it exports but does not declare.
import type { Node } from "@xmldom/xmldom";
import xpath from "xpath";

export interface Context {
  expressionContextNode: Node;
  contextNode: Node;
  contextPosition: number;
  contextSize: number;
  clone(): Context;
}

export interface Value extends Expression {
  stringValue(): string;
  numberValue(): number;
  booleanValue(): boolean;
}

export interface NodeSet extends Value {
  readonly nodes: readonly Node[];
  stringForNode(node: Node): string;
}

export interface Expression {
  evaluate(context: Context): Value;
  /** The operands, if this is an operation. */
  lhs?: Expression;
  rhs?: Expression;
}

export interface FunctionCall extends Expression {
  readonly functionName: string;
  arguments: Expression[];
}

/** A filter such as `(//a)[1]`, a location path such as `/a/b`, or the one followed by the other. */
export interface PathExpression extends Expression {
  readonly filter?: Expression;
  readonly filterPredicates?: readonly Expression[];
  readonly locationPath?: { readonly absolute: boolean; readonly steps: readonly ParsedStep[] };
}

export interface ParsedStep {
  readonly axis: number;
  readonly nodeTest: NodeTest;
  readonly predicates: readonly Expression[];
}

export interface NodeTest {
  /** Set for a test by name. */
  readonly localName?: string;
  matches(node: Node): boolean;
}

interface Library {
  XPathParser: new () => { parse(source: string): { expression: Expression } };
  XPathContext: new () => Context;
  XNodeSet: new () => NodeSet;
  XNumber: abstract new () => Value & { readonly num: number };
  FunctionCall: abstract new () => FunctionCall;
  BarOperation: abstract new () => Expression & { lhs: Expression; rhs: Expression };
  PathExpr: (abstract new () => PathExpression) & {
    applyStep(step: { axis: number; nodeTest: NodeTest }, context: Context, node: Node): Node[];
  };
  Step: { readonly STEPNAMES: Readonly<Record<number, string>> };
}

export const library = xpath as unknown as Library;
