// Java's regular expressions, in RE2's syntax. What is left that RE2 lacks, validation finds.
import type { Fields } from "../source/fields.js";

// An escape, quoted text, the start of a group, a quantifier, a placeholder, or any one character.
const TOKEN =
  /\\Q[^]*?(?:\\E|$)|\\[pP]\{\w+\}|\\[^]|\(\?(?:[>=]|P?<\w+>|)|\{\{[^{}]+\}\}|(?:[*+?]|\{\d+,?\d*\})[+?]?|&&|[^]/g;

const POSIX_CLASS = /^\\([pP])\{(Alpha|Alnum|ASCII|Blank|Cntrl|Digit|Graph|Lower|Print|Punct|Space|Upper|XDigit)\}$/;

/** As they are written within brackets. */
const CLASSES = new Map([
  ["\\h", "\\t\\p{Zs}"],
  ["\\v", "\\n-\\r\\x85\\x{2028}\\x{2029}"],
  ["\\e", "\\x1b"],
]);

export function translatePattern(source: Fields, key: string, purpose: "test" | "extract"): string {
  const tokens: string[] = [];
  const groups: { start: number; end?: number; opener: string; depth: number }[] = [];
  let [inClass, depth, hasAlternatives] = [false, 0, false];
  for (const token of source.template(key).match(TOKEN) ?? []) {
    const members = classOf(token);
    if (inClass) {
      if (token === "[" || token === "&&") source.refuse(key, "a pattern cannot nest or intersect character classes");
      inClass = token !== "]" || tokens.at(-1) === "[";
      tokens.push(members ?? token);
      continue;
    }
    inClass = token === "[";
    hasAlternatives ||= token === "|" && depth === 0;
    if (token.startsWith("(")) groups.push({ start: tokens.length, opener: token, depth: depth++ });
    const closed = token === ")" ? groups.findLast(({ end }) => end === undefined) : undefined;
    if (closed) [closed.end, depth] = [tokens.length, closed.depth];
    tokens.push(members === undefined ? outsideClass(token, source, key) : `[${members}]`);
  }

  const captures = groups.some(({ opener }) => opener === "(" || (opener.endsWith(">") && opener !== "(?>"));
  if (captures && purpose === "extract") source.warn(key, "the pattern's first group is kept, not its whole match");
  // What a pattern looks ahead to at its very end can as well be matched, if a group marks the part to keep.
  const last = groups.find(({ opener, end }) => opener === "(?=" && end === tokens.length - 1);
  if (!last || hasAlternatives) return tokens.join("");
  const [head, ahead] = [tokens.slice(0, last.start).join(""), tokens.slice(last.start + 1).join("")];
  return `${captures || purpose === "test" ? head : `(${head})`}(?:${ahead}`;
}

function classOf(token: string): string | undefined {
  const [, letter, name] = POSIX_CLASS.exec(token) ?? [];
  if (name !== undefined) return `[:${letter === "P" ? "^" : ""}${name.toLowerCase()}:]`;
  return CLASSES.get(token);
}

function outsideClass(token: string, source: Fields, key: string): string {
  const isPossessive = /^([*+?]|\{\d.*\})\+$/.test(token);
  if (isPossessive || token === "(?>") {
    source.warn(key, "possessive quantifiers and atomic groups become ordinary ones, which can match more");
    return isPossessive ? token.slice(0, -1) : "(?:";
  }
  if (token === "\\R") return "(?:\\r\\n|[\\n-\\r])";
  if (token === "\\H") return "[^\\t\\p{Zs}]";
  return token.replace(/^(\\[pP]\{)Is/, "$1");
}
