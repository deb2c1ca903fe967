import { Refusal } from "../../definitions/index.js";
import { Scanner } from "../scanner.js";

const MAX_NESTING = 50;
const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

/** What the grammars of paths and of expressions share: punctuation, strings and refusals. */
export class PathScanner extends Scanner {
  #nesting = 0;

  /** Whether this is inside `[?…]` or `[(…)]`. */
  get inExpression(): boolean {
    return this.#nesting > 0;
  }

  /** Like `take`, after any white space. */
  token(expected: string | RegExp): string | undefined {
    this.skipSpace();
    return this.take(expected);
  }

  close(bracket: string, fix?: string): void {
    if (!this.token(bracket)) this.refuse(`"${bracket}"`, fix);
  }

  nested<T>(read: () => T): T {
    if (++this.#nesting > MAX_NESTING) throw new Refusal(`the JSONPath nests more than ${MAX_NESTING} levels deep`);
    const result = read();
    this.#nesting--;
    return result;
  }

  string(): string | undefined {
    const start = this.position;
    const quote = this.take(/['"]/y);
    if (quote === undefined) return undefined;
    let text = "";
    while (!this.take(quote)) {
      const piece = this.take("\\") ? this.#escape() : this.next();
      if (piece === undefined) {
        throw new Refusal("the JSONPath has a string that is not closed", {
          culprit: this.written(start),
          fix: `End it with ${quote}.`,
        });
      }
      text += typeof piece === "string" ? piece : piece.text;
    }
    return text;
  }

  #escape(): string {
    const escape = this.take(/['"\\/bfnrt]|u[\da-fA-F]{4}/y);
    if (escape === undefined) this.refuse("an escape", "Write two backslashes to mean one.");
    return escape.length > 1 ? String.fromCharCode(parseInt(escape.slice(1), 16)) : (ESCAPES[escape] ?? escape);
  }

  refuse(expected: string, fix?: string): never {
    const start = this.position;
    if (this.done) {
      throw new Refusal(`the JSONPath ends where ${expected} is expected`, {
        culprit: this.written(0),
        fix: fix ?? `Add ${expected}.`,
      });
    }
    if (!this.take(/[\p{L}\p{N}_]+/uy)) this.next();
    const culprit = this.written(start);
    throw new Refusal(`the JSONPath has "${culprit}" where ${expected} is expected`, { culprit, fix });
  }
}
