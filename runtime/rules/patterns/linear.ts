import { RE2JS, RE2JSSyntaxException } from "re2js";
import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import type { Engine } from "./engine.js";
import { quantifierOf, referenceOf } from "./tokens.js";

const FIXES: Readonly<Record<string, string>> = {
  "missing closing )": 'Close the group, or write "\\(" to match a parenthesis.',
  "unexpected )": 'Open the group, or write "\\)" to match a parenthesis.',
  "missing closing ]": 'Close the class, or write "\\[" to match a bracket.',
  "missing argument to repetition operator": 'Write ".*" for any text, or a backslash before the sign to match it.',
  "invalid nested repetition operator": "Use one quantifier, or put the first in a group.",
  "invalid repeat count": "Write the smaller count first, and none above 1000.",
  "invalid escape sequence": "Write two backslashes to match one.",
  "trailing backslash at end of expression": "Write two backslashes to match one.",
  "invalid character class range": 'Write a range from low to high, or "\\-" to match a dash.',
  "invalid capture in lookbehind": 'Write "(?:" to group without capturing.',
  "invalid or unsupported Perl syntax":
    'After "(?" write ":", "<name>", "=", "!", "<=", "<!", ">" or the flags i, m, s and U.',
};

/** Searches with RE2, in time proportional to the text. */
export function linearEngine(regex: RE2JS, tokens: readonly string[]): Engine {
  return {
    anchorsEnd: tokens.includes("$") || tokens.includes("\\Z"),
    test: (text, end) => regex.test(text.slice(0, end)),
    find(text, end) {
      const matcher = regex.matcher(text.slice(0, end));
      if (!matcher.find()) return undefined;
      const group = regex.groupCount() > 0 ? matcher.group(1) : undefined;
      const extractAt = matcher.start(typeof group === "string" ? 1 : 0);
      return { start: matcher.start(), extract: group ?? matcher.group() ?? "", extractAt };
    },
  };
}

export function isBeyondRe2(token: string): boolean {
  return standIn(token) !== undefined;
}

/** For what RE2 lacks, something that it has and that is valid in the same places. */
function standIn(token: string): string | undefined {
  if (token === "(?=" || token === "(?!" || token === "(?>") return "(?:";
  if (referenceOf(token) !== undefined) return "(?:)";
  return quantifierOf(token)?.suffix === "+" ? token.slice(0, -1) : undefined;
}

/** Compiles with stand-ins, so RE2 judges the syntax of every pattern, also of one that it cannot run. */
export function compileRe2(tokens: readonly string[], written: readonly Piece[] = []): RE2JS {
  const source = tokens.map((token) => (token === "\\Z" ? "\\z" : (standIn(token) ?? token))).join("");
  const looksBehind = tokens.includes("(?<=") || tokens.includes("(?<!");
  try {
    // Look-behind costs RE2 its fast engines, so only the patterns that use it pay.
    return RE2JS.compile(source, looksBehind ? RE2JS.LOOKBEHINDS : 0);
  } catch (error) {
    if (!(error instanceof RE2JSSyntaxException)) throw error;
    // RE2 quotes the translation, values included. Only what the author wrote is shown.
    const quoted = error.input ?? "";
    const isWritten = quoted !== "" && written.some((piece) => typeof piece === "string" && piece.includes(quoted));
    throw new Refusal(`the pattern is not valid: ${error.error}`, {
      culprit: isWritten ? quoted : undefined,
      fix: FIXES[error.error],
    });
  }
}
