import { Refusal } from "../../definitions/index.js";
import { type Piece, plainText } from "../template/piece.js";
import type { ExpressionContext } from "./context.js";
import { Evaluation } from "./evaluate.js";
import { mayHoldExpressions, parse } from "./syntax/parse.js";
import type { Resolved } from "./value.js";

/** `text` with each expression replaced by its value. Throws a Refusal if one has none. */
export function resolveExpressions(text: string, context: ExpressionContext): string {
  return plainText(resolvePieces(text, context));
}

/** As `resolveExpressions`, with each value that arrived at run time kept apart from the author's text. */
export function resolvePieces(text: string, context: ExpressionContext): readonly Piece[] {
  return mayHoldExpressions(text) ? new Evaluation(context).resolve(text).pieces : [text];
}

/** Undefined if there is no such variable. */
export function resolveVariable(name: string, context: ExpressionContext): Resolved | undefined {
  return new Evaluation(context).variable(name);
}

/** The first fault in `text` that shows without knowing the variables or the time. */
export function checkExpressions(text: string): Refusal | undefined {
  try {
    // Any name may turn out to be a variable.
    if (mayHoldExpressions(text)) parse(text, () => true);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}
