import type { Piece } from "../../expressions/index.js";
import { compilePattern, type Pattern } from "../pattern.js";
import type { PathScanner } from "./path-scanner.js";
import type { Condition, Operand, Operator, Path } from "./path.js";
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

/** Reads what follows the `?` of a filter. Paths and filters hold each other, so the reader of paths is handed in. */
export class FilterParser {
  readonly #scanner: PathScanner;
  readonly #readPath: () => Path | undefined;

  constructor(scanner: PathScanner, readPath: (scanner: PathScanner) => Path | undefined) {
    this.#scanner = scanner;
    this.#readPath = () => readPath(scanner);
  }

  condition(): Condition {
    const condition = this.#joined("any", "||", () => this.#joined("all", "&&", () => this.#term()));
    if (this.#scanner.peek(/[^,)\]]/y)) this.#scanner.refuse("an operator", USE_AN_OPERATOR);
    return condition;
  }

  #joined(kind: "any" | "all", sign: string, read: () => Condition): Condition {
    const first = read();
    const conditions = [first];
    while (this.#scanner.token(sign)) conditions.push(read());
    return conditions.length === 1 ? first : { kind, conditions };
  }

  #term(): Condition {
    return this.#scanner.nested(() => {
      if (this.#scanner.token("!")) return { kind: "not", condition: this.#term() };
      if (!this.#scanner.take("(")) return this.#comparison();
      const condition = this.condition();
      this.#scanner.close(")");
      return condition;
    });
  }

  #comparison(): Condition {
    const left = this.#operand();
    if (this.#scanner.token("=~")) return { kind: "matches", operand: left, pattern: this.#pattern() };
    for (const [spelling, operator, isNegated] of OPERATORS) {
      if (!this.#scanner.take(spelling)) continue;
      const condition: Condition = { kind: "compare", left, operator, right: this.#operand() };
      return isNegated ? { kind: "not", condition } : condition;
    }
    if ("literal" in left) this.#scanner.refuse("an operator", USE_AN_OPERATOR);
    return { kind: "exists", operand: left };
  }

  #operand(): Operand {
    if (!this.#scanner.token(/length\(\s*/y)) return this.#readPath() ?? { literal: this.#literal() };
    const path = this.#readPath() ?? this.#scanner.refuse("a path", "Write length(@.name).");
    this.#scanner.close(")");
    return { ...path, segments: [...path.segments, { kind: "size" }] };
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
    const flags = scanner.take(/[ims]+/y);
    return compilePattern(flags === undefined ? pieces : [`(?${flags})`, ...pieces]);
  }
}
