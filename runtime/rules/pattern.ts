// A pattern cannot stall the host. RE2 runs all that it can, in linear time. The rest backtracks, within a budget.
import type { Piece } from "../expressions/index.js";
import { cached } from "./cache.js";
import type { Part } from "./cut.js";
import { backtrackingEngine } from "./patterns/backtracking/index.js";
import { lengthWithoutLineEnd, type Match } from "./patterns/engine.js";
import { compileRe2, isBeyondRe2, linearEngine } from "./patterns/linear.js";
import { tokenize } from "./patterns/tokens.js";

/** A regular expression that searches anywhere in a text. A search that would take too long throws a Refusal. */
export interface Pattern {
  test(text: string): boolean;
  /** Group 1 of the first match, or else the match itself. */
  extract(text: string): string | undefined;
  /** The same, with its place. */
  locate(text: string): Part | undefined;
}

export const compilePattern: (pieces: readonly Piece[]) => Pattern = cached((pieces) => {
  const tokens = tokenize(pieces);
  const regex = compileRe2(tokens, pieces);
  const engine = tokens.some(isBeyondRe2) ? backtrackingEngine(tokens) : linearEngine(regex, tokens);
  // An engine's `$` is the very end only. Ours is also before a final line end, so such a text is searched without it too.
  const endsOf = (text: string): number[] =>
    engine.anchorsEnd && text.endsWith("\n") ? [lengthWithoutLineEnd(text), text.length] : [text.length];
  const locate = (text: string): Part | undefined => {
    const match = endsOf(text)
      .map((end) => engine.find(text, end))
      .reduce(earlier);
    return match && { text: match.extract, from: match.extractAt, to: match.extractAt + match.extract.length };
  };
  return {
    test: (text) => endsOf(text).some((end) => engine.test(text, end)),
    extract: (text) => locate(text)?.text,
    locate,
  };
});

function earlier(a: Match | undefined, b: Match | undefined): Match | undefined {
  return a === undefined || (b !== undefined && b.start < a.start) ? b : a;
}
