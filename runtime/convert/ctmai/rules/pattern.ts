// Java's regular expressions. Ours differ in how they name classes of characters; validation finds the rest.
import type { Fields } from "../source/fields.js";

// Quoted text, an escape, a parenthesis that does not capture, or any one sign.
const TOKEN = /\\Q[^]*?(?:\\E|$)|\\[pP]\{\w+\}|\\[^]|\(\?(?!<\w)|&&|[^]/g;

const POSIX_CLASS = /^\\([pP])\{(Alpha|Alnum|ASCII|Blank|Cntrl|Digit|Graph|Lower|Print|Punct|Space|Upper|XDigit)\}$/;

/** As they are written within brackets. */
const CLASSES = new Map([
  ["\\h", "\\t\\p{Zs}"],
  ["\\v", "\\n-\\r\\x85\\x{2028}\\x{2029}"],
  ["\\e", "\\x1b"],
]);

const OUTSIDE_BRACKETS = new Map([
  ["\\H", "[^\\t\\p{Zs}]"],
  ["\\R", "(?:\\r\\n|[\\n-\\r])"],
]);

export function translatePattern(source: Fields, key: string, purpose: "test" | "extract"): string {
  let pattern = "";
  let classStart: number | undefined;
  for (const written of source.template(key).match(TOKEN) ?? []) {
    const token = written.replace(/^(\\[pP]\{)Is/, "$1");
    const members = membersOf(written);
    if (classStart !== undefined) {
      // We would read these as plain characters.
      if (token === "[" || token === "&&") source.refuse(key, "a pattern cannot nest or intersect character classes");
      if (token === "]" && !/^\[\^?$/.test(pattern.slice(classStart))) classStart = undefined;
      pattern += members ?? token;
      continue;
    }
    if (token === "[") classStart = pattern.length;
    if (token === "(" && purpose === "extract")
      source.warn(key, "the pattern's first group is kept, not its whole match");
    pattern += members === undefined ? (OUTSIDE_BRACKETS.get(token) ?? token) : `[${members}]`;
  }
  return pattern;
}

function membersOf(token: string): string | undefined {
  const [, letter, name] = POSIX_CLASS.exec(token) ?? [];
  return name === undefined ? CLASSES.get(token) : `[:${letter === "P" ? "^" : ""}${name.toLowerCase()}:]`;
}
