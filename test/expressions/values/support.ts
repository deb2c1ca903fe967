import { Refusal } from "../../../runtime/definitions/index.js";
import { resolveExpressions } from "../../../runtime/expressions/values/index.js";

/** Wednesday 5 March 2025, 14:06:09.120 in Chicago, four days before the clocks go forward. */
export const WEDNESDAY = { now: Date.parse("2025-03-05T20:06:09.120Z"), zone: "America/Chicago" };

export function resolve(text, context = {}) {
  return resolveExpressions(text, { ...WEDNESDAY, ...context });
}

/** The result of `work`, or the Refusal that it throws. */
export function outcomeOf(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

export function refusalOf(work) {
  const outcome = outcomeOf(work);
  if (outcome instanceof Refusal) return outcome;
  throw new Error(`Expected a Refusal, but got ${JSON.stringify(outcome)}`);
}
