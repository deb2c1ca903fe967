import { InvalidInput, Refusal, Source } from "../../definitions/index.js";
import { resolveExpressions } from "../../expressions/index.js";
import { machineZone } from "../../runner/index.js";
import { type ExpressionOptions, expressionSettings } from "../support/options.js";

export type EvalOptions = ExpressionOptions;

export function evaluate(text: string, options: EvalOptions): void {
  const { now = new Date(), zone = machineZone(), locale, variables } = expressionSettings(options);
  try {
    process.stdout.write(
      `${resolveExpressions(text, { now: now.getTime(), zone, locale, variables, env: process.env })}\n`,
    );
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { message, fix, culprit = text } = error;
    const start = Math.max(0, text.indexOf(culprit));
    throw new InvalidInput([
      new Source("text", text).problem("error", { start, end: start + culprit.length }, message, fix),
    ]);
  }
}
