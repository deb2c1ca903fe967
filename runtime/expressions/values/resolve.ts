import { Refusal } from "../../definitions/index.js";
import type { ExpressionContext } from "./context.js";
import { Evaluation } from "./evaluate.js";
import { mayHoldExpressions, parse } from "./syntax/parse.js";

/** `text` with each expression replaced by its value. Throws a Refusal if one has none. */
export function resolveExpressions(text: string, context: ExpressionContext): string {
  return mayHoldExpressions(text) ? new Evaluation(context).resolve(text) : text;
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
