import { RE2JS, RE2JSSyntaxException, type Matcher } from "re2js";
import { Refusal } from "../definitions/index.js";
import type { Piece } from "../expressions/index.js";
import { cached } from "./cache.js";
import { Scanner } from "./scanner.js";

/** A regular expression that searches anywhere in a text, in time proportional to the text's length. */
export interface Pattern {
  test(text: string): boolean;
  /** Group 1 of the first match, or else the match itself. */
  extract(text: string): string | undefined;
}

/** A pattern in RE2's syntax, and what it needs that is not free. */
interface Translation {
  source: string;
  looksBehind: boolean;
  anchorsEnd: boolean;
}

export const compilePattern: (pieces: readonly Piece[]) => Pattern = cached((pieces) => {
  const translation = translate(new Scanner(pieces));
  const regex = compile(translation, pieces);
  // RE2's `$` is the very end only. Ours is also before a final line end, so such a text is searched without it too.
  const shortened = (text: string): string | undefined =>
    translation.anchorsEnd && text.endsWith("\n") ? text.slice(0, text.endsWith("\r\n") ? -2 : -1) : undefined;
  const find = (text: string | undefined): Matcher | undefined => {
    const matcher = text === undefined ? undefined : regex.matcher(text);
    return matcher?.find() ? matcher : undefined;
  };
  return {
    test(text) {
      const short = shortened(text);
      return (short !== undefined && regex.test(short)) || regex.test(text);
    },
    extract(text) {
      const match = earlier(find(shortened(text)), find(text));
      return (regex.groupCount() > 0 ? match?.group(1) : undefined) ?? match?.group() ?? undefined;
    },
  };
});

function earlier(a: Matcher | undefined, b: Matcher | undefined): Matcher | undefined {
  return a === undefined || (b !== undefined && b.start() < a.start()) ? b : a;
}

function translate(scanner: Scanner): Translation {
  const result: Translation = { source: "", looksBehind: false, anchorsEnd: false };
  while (!scanner.done) {
    refuseBacktracking(scanner);
    result.looksBehind ||= scanner.peek(/\(\?<[=!]/y) !== undefined;
    result.anchorsEnd ||= scanner.peek(/\$|\\Z/y) !== undefined;
    if (scanner.take("\\Z")) result.source += "\\z";
    else if (scanner.take("\\Q")) result.source += quotation(scanner);
    else if (scanner.peek("[")) result.source += characterClass(scanner);
    // The group makes a quantifier apply to the whole value.
    else result.source += atom(scanner, (value) => `(?:${literal(value)})`);
  }
  return result;
}

function refuseBacktracking(scanner: Scanner): void {
  const lookAhead = scanner.peek(/\(\?[=!]/y);
  if (lookAhead !== undefined) {
    throw new Refusal("a pattern cannot look ahead", {
      culprit: lookAhead,
      fix: 'Match what follows too and put the part that you want in a group, or exclude it with a "not" test.',
    });
  }
  const reference = scanner.peek(/\\[1-9]|\\[kg][<{']|\(\?P=/y);
  if (reference !== undefined) {
    throw new Refusal("a pattern cannot refer back to a group", {
      culprit: reference,
      fix: "Keep the first part as a parameter, and use that in a second pattern.",
    });
  }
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

const FIXES: Readonly<Record<string, string>> = {
  "missing closing )": 'Close the group, or write "\\(" to match a parenthesis.',
  "unexpected )": 'Open the group, or write "\\)" to match a parenthesis.',
  "missing closing ]": 'Close the class, or write "\\[" to match a bracket.',
  "missing argument to repetition operator": 'Write ".*" for any text, or a backslash before the sign to match it.',
  "invalid nested repetition operator": "Use one quantifier. Possessive ones are never needed.",
  "invalid repeat count": "Write the smaller count first, and none above 1000.",
  "invalid escape sequence": "Write two backslashes to match one.",
  "trailing backslash at end of expression": "Write two backslashes to match one.",
  "invalid character class range": 'Write a range from low to high, or "\\-" to match a dash.',
  "invalid capture in lookbehind": 'Write "(?:" to group without capturing.',
  "invalid or unsupported Perl syntax": 'After "(?" write ":", "<name>", "<=", "<!" or the flags i, m, s and U.',
};

function compile({ source, looksBehind }: Translation, pieces: readonly Piece[]): RE2JS {
  try {
    // Look-behind costs RE2 its fast engines, so only the patterns that use it pay.
    return RE2JS.compile(source, looksBehind ? RE2JS.LOOKBEHINDS : 0);
  } catch (error) {
    if (!(error instanceof RE2JSSyntaxException)) throw error;
    // RE2 quotes the translation, values included. Only what the author wrote is shown.
    const quoted = error.input ?? "";
    const isWritten = quoted !== "" && pieces.some((piece) => typeof piece === "string" && piece.includes(quoted));
    throw new Refusal(`the pattern is not valid: ${error.error}`, {
      culprit: isWritten ? quoted : undefined,
      fix: FIXES[error.error],
    });
  }
}
