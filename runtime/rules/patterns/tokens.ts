import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import { Scanner } from "../scanner.js";

const QUANTIFIER = /([*+?]|\{(0|[1-9]\d*)(?:,(0|[1-9]\d*)?)?\})([?+]?)/;
const REFERENCE = /\\([1-9]\d*)|\\k<(\w+)>|\(\?P=(\w+)\)/;
const CLASS = /\[\^?\]?(?:\[:\^?[a-z]+:\]|\\[^]|[^\]])*\]?/;
const OPENER = /\((?:\?(?:<?[=!]|>|P?<\w+>|[imsU-]*[:)])?)?/;
const ESCAPE = /\\(?:[pPx]\{[\w^]*\}|[pP]\w|x\w\w|0[0-7]{0,2}|[^])/;

const TOKEN = new RegExp(
  [QUANTIFIER, REFERENCE, CLASS, OPENER, ESCAPE, /[^]/].map(({ source }) => source).join("|"),
  "gu",
);

const WHOLE_QUANTIFIER = new RegExp(`^(?:${QUANTIFIER.source})$`);
const WHOLE_REFERENCE = new RegExp(`^(?:${REFERENCE.source})$`);

export interface Quantifier {
  readonly min: number;
  readonly max: number;
  /** `?` for lazy, `+` for possessive, or nothing. */
  readonly suffix: string;
}

/** A pattern cut into its smallest parts, with values and quoted text spelled as escapes. Nothing is checked yet. */
export function tokenize(pieces: readonly Piece[]): string[] {
  const scanner = new Scanner(pieces);
  let source = "";
  while (!scanner.done) {
    if (scanner.take("\\Q")) source += quotation(scanner);
    else if (scanner.peek("[")) source += characterClass(scanner);
    // The group makes a quantifier apply to the whole value.
    else source += atom(scanner, (value) => `(?:${literal(value)})`);
  }
  return source.match(TOKEN) ?? [];
}

export function quantifierOf(token: string): Quantifier | undefined {
  const [, count, low, high, suffix = ""] = WHOLE_QUANTIFIER.exec(token) ?? [];
  if (count === undefined) return undefined;
  if (low === undefined) return { min: count === "+" ? 1 : 0, max: count === "?" ? 1 : Infinity, suffix };
  return { min: Number(low), max: count.endsWith(",}") ? Infinity : Number(high ?? low), suffix };
}

/** The number or the name of the group that `token` refers back to. */
export function referenceOf(token: string): number | string | undefined {
  const [, number, name, pythonName] = WHOLE_REFERENCE.exec(token) ?? [];
  return number === undefined ? (name ?? pythonName) : Number(number);
}

/** What follows `\Q`, up to `\E`. */
function quotation(scanner: Scanner): string {
  let source = "";
  while (!scanner.done && !scanner.take("\\E")) {
    const piece = scanner.next() ?? "";
    source += literal(typeof piece === "string" ? piece : piece.text);
  }
  return source;
}

function characterClass(scanner: Scanner): string {
  let source = scanner.take(/\[\^?\]?/y) ?? "";
  while (!scanner.done && !scanner.peek("]")) {
    // An empty value becomes the empty set, so that what follows it is not read as the start of the class.
    source += scanner.take(/\[:\^?[a-z]+:\]/y) ?? atom(scanner, (value) => literal(value) || "\\P{Any}");
  }
  return source + (scanner.take("]") ?? "");
}

/** One character, escape or value. */
function atom(scanner: Scanner, spell: (value: string) => string): string {
  const start = scanner.position;
  const units = scanner.take(/\\ud[89ab][\da-f]{2}\\ud[c-f][\da-f]{2}|\\u[\da-f]{4}/iy);
  if (units !== undefined) {
    return literal(units.replace(/\\u(....)/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))));
  }
  const backslash = scanner.take("\\") ?? "";
  const piece = scanner.next() ?? "";
  if (typeof piece === "string") return backslash + piece;
  if (backslash === "") return spell(piece.text);
  throw new Refusal(`the pattern has a backslash before ${piece.source}`, {
    culprit: scanner.written(start),
    fix: "Remove it, or write two to match a backslash.",
  });
}

function literal(text: string): string {
  return text.replace(/[^]/gu, (character) => `\\x{${(character.codePointAt(0) ?? 0).toString(16)}}`);
}
