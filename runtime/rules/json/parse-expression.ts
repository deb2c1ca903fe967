import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { compilePattern, type Pattern } from "../pattern.js";
import { isNumeric } from "./arithmetic.js";
import { LENGTH, METHODS } from "./methods.js";
import type { PathScanner } from "./path-scanner.js";
import type { Expression, Operator, Path, Sign } from "./path.js";
import { JsonNumber, type JsonValue } from "./value.js";

/** Each spelling, and whether it is the opposite of its operator. A longer spelling comes before its own start. */
const OPERATORS: readonly (readonly [spelling: RegExp, operator: Operator, isNegated?: boolean])[] = [
  [/===?/y, "=="],
  [/!==?/y, "==", true],
  [/<=/y, "<="],
  [/>=/y, ">="],
  [/</y, "<"],
  [/>/y, ">"],
  [/in\b/y, "in"],
  [/nin\b/y, "in", true],
];

const USE_AN_OPERATOR = "Compare with ==, !=, <, <=, >, >=, =~, in or nin, and combine with && or ||.";
const KNOWN_METHODS = `The methods are ${[...METHODS.keys()].join(", ")} and match.`;

/** Reads the inside of `[?…]` and `[(…)]`. Paths and expressions hold each other, so the reader of paths is handed in. */
export class ExpressionParser {
  readonly #scanner: PathScanner;
  readonly #readPath: () => Path | undefined;

  constructor(scanner: PathScanner, readPath: (scanner: PathScanner) => Path | undefined) {
    this.#scanner = scanner;
    this.#readPath = () => readPath(scanner);
  }

  condition(): Expression {
    return this.#asCondition(this.value());
  }

  value(): Expression {
    const value = this.#joined("any", "||", () => this.#joined("all", "&&", () => this.#term()));
    if (this.#scanner.peek(/[^,)\]]/y)) this.#scanner.refuse("an operator", USE_AN_OPERATOR);
    return value;
  }

  /** A literal would hold for every item or for none, which nobody means. */
  #asCondition(expression: Expression): Expression {
    return expression.kind === "literal" ? this.#scanner.refuse("an operator", USE_AN_OPERATOR) : expression;
  }

  #joined(kind: "any" | "all", sign: string, read: () => Expression): Expression {
    const first = read();
    if (!this.#scanner.peek(sign)) return first;
    const conditions = [this.#asCondition(first)];
    while (this.#scanner.token(sign)) conditions.push(this.#asCondition(read()));
    return { kind, conditions };
  }

  #term(): Expression {
    const term = this.#scanner.nested((): Expression =>
      this.#scanner.token("!") ? { kind: "not", condition: this.#asCondition(this.#term()) } : this.#comparison(),
    );
    this.#scanner.skipSpace();
    return term;
  }

  #comparison(): Expression {
    const left = this.#sum();
    if (this.#scanner.token("=~")) return { kind: "matches", operand: left, pattern: this.#pattern(), miss: false };
    for (const [spelling, operator, isNegated] of OPERATORS) {
      if (!this.#scanner.take(spelling)) continue;
      const condition: Expression = { kind: "compare", left, operator, right: this.#sum() };
      return isNegated ? { kind: "not", condition } : condition;
    }
    return left;
  }

  #sum(): Expression {
    return this.#arithmetic(["+", "-"], () => this.#arithmetic(["*", "%"], () => this.#calls(this.#operand())));
  }

  #arithmetic(signs: readonly Sign[], read: () => Expression, left = read()): Expression {
    if (this.#scanner.token("/")) {
      throw new Refusal("the JSONPath divides, which cannot be done exactly", {
        culprit: "/",
        fix: "Multiply the other side instead, as in @.done * 2 > @.total.",
      });
    }
    const sign = signs.find((each) => this.#scanner.take(each));
    if (sign === undefined) return left;
    const right = read();
    if ([left, right].some((side) => side.kind === "literal" && !isNumeric(side.value))) {
      throw new Refusal(`the JSONPath has a value beside "${sign}" that is not a number`, {
        culprit: sign,
        fix: "Arithmetic takes numbers only. It does not join texts.",
      });
    }
    return this.#scanner.nested(() => this.#arithmetic(signs, read, { kind: "arithmetic", left, sign, right }));
  }

  /** `operand` with all the methods that are called on it. */
  #calls(operand: Expression): Expression {
    return this.#scanner.take(".") ? this.#scanner.nested(() => this.#calls(this.#call(operand))) : operand;
  }

  #call(operand: Expression): Expression {
    const scanner = this.#scanner;
    if (scanner.take(/length\b(?:\(\))?/y)) return { kind: "call", method: LENGTH, operand };
    if (scanner.take("match(")) return this.#closed({ kind: "matches", operand, pattern: this.#pattern(), miss: null });
    const name = scanner.peek(/\w+(?=\()/y) ?? "";
    const method = METHODS.get(name) ?? scanner.refuse("a method", KNOWN_METHODS);
    scanner.take(`${name}(`);
    return this.#closed({ kind: "call", method, operand, argument: method.takesArgument ? this.#sum() : undefined });
  }

  #operand(): Expression {
    const scanner = this.#scanner;
    if (scanner.token("(")) return this.#closed(this.value());
    if (scanner.take("length(")) {
      return this.#closed({ kind: "call", method: LENGTH, operand: scanner.nested(() => this.#sum()) });
    }
    if (scanner.peek("/")) {
      const pattern = this.#pattern();
      if (!scanner.take(".test(")) scanner.refuse('".test("', "Write /^done/.test(@.state), or @.state =~ /^done/.");
      return this.#closed({ kind: "matches", operand: scanner.nested(() => this.#sum()), pattern, miss: false });
    }
    const path = this.#readPath();
    return path ? { kind: "path", path } : { kind: "literal", value: this.#literal() };
  }

  #closed(expression: Expression): Expression {
    this.#scanner.close(")");
    return expression;
  }

  #literal(): JsonValue {
    const scanner = this.#scanner;
    if (scanner.token("[")) return scanner.nested(() => this.#list());
    const text = scanner.insertion()?.text ?? scanner.string();
    if (text !== undefined) return text;
    const digits = scanner.take(/-?\d+(?:\.\d+)?(?:e[+-]?\d+)?/iy);
    if (digits !== undefined) return new JsonNumber(digits);
    const word = scanner.take(/(?:true|false|null)\b/y);
    if (word !== undefined) return word === "null" ? null : word === "true";
    return scanner.refuse("a value", "Write a member as @.name, and a text in quotes.");
  }

  #list(): JsonValue[] {
    const items: JsonValue[] = [];
    if (this.#scanner.token("]")) return items;
    do items.push(this.#literal());
    while (this.#scanner.token(","));
    this.#scanner.close("]");
    return items;
  }

  #pattern(): Pattern {
    const scanner = this.#scanner;
    const fix = "Write a pattern between slashes, as in /^done/i.";
    if (!scanner.token("/")) scanner.refuse("a pattern", fix);
    const pieces: Piece[] = [];
    for (let inClass = false; inClass || !scanner.take("/");) {
      const piece = scanner.take(/\\[^\0]/y) ?? scanner.next() ?? scanner.refuse('"/"', fix);
      if (piece === "[" || piece === "]") inClass = piece === "[";
      pieces.push(piece);
    }
    // Whether a pattern matches does not depend on g or u.
    const flags = scanner.take(/[gimsu]+/y)?.replace(/[gu]/g, "") ?? "";
    return compilePattern(flags === "" ? pieces : [`(?${flags})`, ...pieces]);
  }
}
