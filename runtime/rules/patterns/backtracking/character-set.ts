import type { RE2JS } from "re2js";
import { compileRe2 } from "../linear.js";

export const ASCII_SIZE = 128;

/** What a letter, an escape, a dot or a class accepts. RE2 is asked, so the two engines cannot disagree on it. */
export class CharacterSet {
  readonly #regex: RE2JS;
  readonly #ascii = new Array<boolean | undefined>(ASCII_SIZE);

  constructor(source: string) {
    this.#regex = compileRe2([source]);
  }

  has(code: number): boolean {
    return code < ASCII_SIZE ? (this.#ascii[code] ??= this.#ask(code)) : this.#ask(code);
  }

  #ask(code: number): boolean {
    return this.#regex.testExact(String.fromCodePoint(code));
  }
}
