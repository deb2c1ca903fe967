import type { FailureAction, Policy } from "./policy.js";

export interface Tally {
  readonly failures: number;
  /** When the last one was. */
  readonly last: number;
}

export const NO_FAILURES: Tally = { failures: 0, last: 0 };

/**
 * Counts a failure at `now`, and finds its action, if one is left. The period is no sliding window: every failure
 * starts it anew, even one that has no action.
 */
export function decide(policy: Policy, before: Tally, now: number): { tally: Tally; action?: FailureAction } {
  const failures = now - before.last >= policy.resetPeriod ? 1 : before.failures + 1;
  let covered = 0;
  const action = policy.actions.find(({ repeat }) => (covered += repeat) >= failures);
  return { tally: { failures, last: now }, action };
}
