// The kinds of argument that `@` and `%%` functions have in common.
import { Refusal, suggest } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import { textOf } from "../value.js";
import type { Parameter } from "./builtin.js";

/** With 15 digits, the sum of two numbers is still exact. */
const WHOLE_NUMBER = /^[+-]?\d{1,15}$/;

export function readWholeNumber(text: string): number {
  if (WHOLE_NUMBER.test(text.trim())) return Number(text);
  throw new Refusal(`${quote(text)} is not a whole number`, { fix: "Write up to 15 digits, as in 7 or -30." });
}

export function wholeNumber(name: string, least = -Infinity, most = Infinity): Parameter<number> {
  return {
    name,
    read(value) {
      const number = readWholeNumber(textOf(value));
      if (number >= least && number <= most) return number;
      const range = most === Infinity ? `${least} or more` : `a number from ${least} to ${most}`;
      throw new Refusal(`the ${name} cannot be ${number}`, { fix: `Use ${range}.` });
    },
  };
}

/** One of some lower-case words, written in any case. */
export function choice<const T extends string>(name: string, words: readonly T[]): Parameter<T> {
  return {
    name,
    read(value) {
      const written = textOf(value).trim();
      const lowerCase = written.toLowerCase();
      const word = words.find((candidate) => candidate === lowerCase);
      if (word !== undefined) return word;
      throw new Refusal(`the ${name} cannot be ${quote(written)}`, { fix: suggest(written, words) });
    },
  };
}

/** One of some names, read as its place among them, from 1. */
export function ordinal(name: string, names: readonly string[]): Parameter<number> {
  const words = names.map((word) => word.toLowerCase());
  const { read } = choice(name, words);
  return { name, read: (value, surroundings) => words.indexOf(read(value, surroundings)) + 1 };
}

export function anyText(name: string): Parameter<string> {
  return { name, read: textOf };
}
