// Spells an XPath anew for the library's parser, which knows no inserted values, misreads some names and never says
// where a mistake is. A value becomes a string or a number. A name test becomes `n0`, `n1`…, an index into `names`.
import { nearest, Refusal, suggest } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { Scanner } from "../scanner.js";
import { FUNCTIONS } from "./functions.js";
import { library } from "./library.js";
import type { Name } from "./step.js";

export interface Spelling {
  readonly source: string;
  readonly names: readonly Name[];
}

/** Expressions are evaluated by recursion, and this keeps it well inside the stack. */
const MAX_TOKENS = 1000;

const NAME_PART = /[\p{L}\p{M}\p{N}_.\u00b7-]+|:(?![:*])/uy;
const NAME = /^(?:[\p{L}_][\p{L}\p{M}\p{N}_.\u00b7-]*(?::(?!$)|$)){1,2}$/u;
const NODE_TYPES = ["text", "node", "comment", "processing-instruction"];

const FIXES: Readonly<Record<string, string>> = {
  "=": 'Compare with a single "=".',
  "&": 'Join conditions with "and".',
  "|": 'Join conditions with "or".',
  "!": "Negate with not(…).",
  $: "There are no variables: insert a value as {{name}}.",
};

export function spell(pieces: readonly Piece[]): Spelling {
  return new Speller(pieces).spell();
}

class Speller {
  readonly #scanner: Scanner;
  readonly #tokens: string[] = [];
  readonly #names: Name[] = [];
  /** The closing brackets that are due, the innermost last. */
  readonly #due: string[] = [];
  /** Whether an operand is complete, which makes `*` and `div` operators rather than names. */
  #afterOperand = false;

  constructor(pieces: readonly Piece[]) {
    this.#scanner = new Scanner(pieces);
  }

  spell(): Spelling {
    const scanner = this.#scanner;
    scanner.skipSpace();
    while (!scanner.done) {
      const token = this.#closing() ?? (this.#afterOperand ? this.#operator() : this.#operand());
      if (this.#tokens.push(token) > MAX_TOKENS) throw new Refusal(`the XPath has more than ${MAX_TOKENS} parts`);
      scanner.skipSpace();
    }
    const due = this.#due.pop();
    if (due !== undefined) this.#refuse(`"${due}"`);
    if (!this.#afterOperand && this.#tokens.join() !== "/") this.#refuse("a name or a value");
    return { source: this.#tokens.join(" "), names: this.#names };
  }

  #closing(): string | undefined {
    const due = this.#due.at(-1);
    const mayClose = this.#afterOperand || this.#follows(/^\/$|.\($/);
    if (due === undefined || !mayClose || !this.#scanner.take(due)) return undefined;
    this.#afterOperand = true;
    return this.#due.pop();
  }

  #operator(): string {
    const operator = this.#scanner.take(/\/\/?|[!<>]=|[=<>|+*,[-]|(?:and|or|div|mod)(?![\p{L}_])/uy);
    if (operator === undefined) this.#refuse("an operator");
    if (operator === "[") this.#due.push("]");
    this.#afterOperand = false;
    return operator;
  }

  #operand(): string {
    const scanner = this.#scanner;
    const isStep = this.#follows(/(?:^\/\/?|^@|::)$/);
    const lead = scanner.take(isStep ? "@" : /\/\/?|[@(-]/y);
    if (lead === "(") this.#due.push(")");
    if (lead !== undefined) return lead;
    this.#afterOperand = true;
    // The root is an operand by itself, as in `/ | /a`.
    if (this.#follows(/^\/$/) && scanner.peek(/[|=,]/y)) return this.#operator();
    return (isStep ? undefined : this.#literal()) ?? scanner.take(/\.\.?/y) ?? this.#named();
  }

  #literal(): string | undefined {
    const scanner = this.#scanner;
    const start = scanner.position;
    const quote = scanner.take(/['"]/y);
    if (quote !== undefined) {
      const text = scanner.run(quote === "'" ? /[^'\0]+/y : /[^"\0]+/y) ?? "";
      if (scanner.take(quote)) return quoted(text);
      const culprit = scanner.written(start);
      throw new Refusal("the XPath has a string that is not closed", { culprit, fix: `End it with ${quote}.` });
    }
    const digits = scanner.take(/\d+(?:\.\d*)?|\.\d+/y);
    if (digits !== undefined) {
      // As a floating-point number, a long id would equal its neighbours.
      const isLongId = /^\d{16,}$/.test(digits) && (this.#follows(/^!?=$/) || scanner.peek(/\s*!?=/y) !== undefined);
      return isLongId ? quoted(digits) : digits;
    }
    const value = scanner.insertion();
    if (value === undefined || scanner.peek(/[\p{L}\p{N}_.:\0-]|\s*[/[]/uy)) {
      scanner.position = start;
      return undefined;
    }
    const isPosition = this.#follows(/^\[$/) && scanner.peek(/\s*\]/y) !== undefined;
    if (!isPosition) return quoted(value.text);
    return /^\d+$/.test(value.text) ? value.text : "0";
  }

  /** A name test, an axis or the start of a call. */
  #named(): string {
    const scanner = this.#scanner;
    if (scanner.take("*")) return this.#nameTest(undefined, undefined);
    const start = scanner.position;
    const name = scanner.run(NAME_PART) ?? this.#refuse("a name or a value");
    // Only the author names axes and functions: as written, a value is a placeholder, which is neither.
    const written = scanner.written(start);
    if (scanner.take(/\s*::/y)) return this.#axis(written);
    if (scanner.take(/\s*\(/y)) return this.#call(written);
    if (!NAME.test(name)) {
      const fix = "A name starts with a letter, and holds letters, digits, dots, dashes and underscores.";
      throw new Refusal(`"${written}" in the XPath is not a name`, { culprit: written, fix });
    }
    if (scanner.take(":*")) return this.#nameTest(name, undefined);
    const colon = name.indexOf(":");
    return this.#nameTest(colon < 0 ? undefined : name.slice(0, colon), name.slice(colon + 1));
  }

  #nameTest(prefix: string | undefined, localName: string | undefined): string {
    return `n${this.#names.push({ prefix, localName }) - 1}`;
  }

  #axis(name: string): string {
    const axes = Object.values(library.Step.STEPNAMES);
    if (!axes.includes(name))
      throw new Refusal(`XPath has no axis "${name}"`, { culprit: name, fix: suggest(name, axes) });
    this.#afterOperand = false;
    return `${name}::`;
  }

  #call(name: string): string {
    if (!FUNCTIONS.has(name) && !NODE_TYPES.includes(name)) {
      const meant = nearest(name, [...FUNCTIONS.keys(), ...NODE_TYPES]);
      const fix = meant === undefined ? "Select the value, and test it with a comparison." : `Did you mean ${meant}()?`;
      throw new Refusal(`XPath 1.0 has no function ${name}()`, { culprit: name, fix });
    }
    // One token, since the library does not know `processing-instruction( )`.
    if (this.#scanner.take(/\s*\)/y)) return `${name}()`;
    this.#due.push(")");
    this.#afterOperand = false;
    return `${name}(`;
  }

  #follows(token: RegExp): boolean {
    return token.test(this.#tokens.at(-1) ?? "");
  }

  #refuse(expected: string): never {
    const scanner = this.#scanner;
    const start = scanner.position;
    if (scanner.done) {
      throw new Refusal(`the XPath ends where ${expected} is expected`, {
        culprit: scanner.written(0),
        fix: `Add ${expected}.`,
      });
    }
    if (!scanner.take(/[\p{L}\p{N}_]+/uy)) scanner.next();
    const culprit = scanner.written(start);
    const fix = Object.hasOwn(FIXES, culprit) ? FIXES[culprit] : undefined;
    throw new Refusal(`the XPath has "${culprit}" where ${expected} is expected`, { culprit, fix });
  }
}

/** XPath has no escapes, so a text with both kinds of quote is put together from parts. */
function quoted(text: string): string {
  if (!text.includes("'")) return `'${text}'`;
  return text.includes('"') ? `concat('${text.replaceAll("'", `', "'", '`)}')` : `"${text}"`;
}
