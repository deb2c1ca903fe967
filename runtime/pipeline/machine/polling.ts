// The decisions of a verify sub-step: when to poll next, and when to give up.
import { formatDuration } from "../../definitions/index.js";
import { UnsetName } from "../../expressions/index.js";
import type { Call, Outcome } from "../call.js";
import type { Action, Slot, Verify } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { Polling } from "./state.js";
import { backoff, retryAfter } from "./timing.js";
import type { Turn } from "./turn.js";

// A poll that starts just before the wait's time-out still gets this long to answer.
const LAST_POLL_GRACE = 3000;
const SHORTEST_WATCH = 100;
// A server that keeps refusing with "Retry-After: 0" must not be polled in a tight loop.
const SHORTEST_RETRY_AFTER = 100;

/** A wrong interval must show before the work is submitted, not after. */
export function checkPolling({ every, timeout, retries }: Verify, scope: JobScope): void {
  for (const setting of [every, timeout, retries]) {
    try {
      setting(scope);
    } catch (error) {
      // The submission may yet supply it.
      if (!(error instanceof UnsetName)) throw error;
    }
  }
}

export function startPolling(verify: Verify, { now, scope }: Turn): Polling {
  const timeout = verify.timeout(scope);
  return { since: now, nextAt: now, failures: 0, deadline: timeout === undefined ? undefined : now + timeout };
}

/** A poll that hangs cannot outlast the wait by much, and capture and output leave time for another poll. */
export function limitToWait(call: Call, slot: Slot, polling: Polling | undefined, now: number): Call {
  const left = (polling?.deadline ?? Infinity) - now;
  const most = slot === "verify" ? Math.max(left, LAST_POLL_GRACE) : Math.max(Math.floor(left / 2), SHORTEST_WATCH);
  return most < (call.timeout ?? Infinity) ? { ...call, timeout: most } : call;
}

/** How polling goes on, or how it has ended. */
export function afterPoll(
  verify: Verify,
  polling: Polling,
  outcome: Outcome,
  turn: Turn,
): Polling | { status: "ok" | "failed"; reason: string; undecided?: boolean } {
  const { now, scope } = turn;
  const { kind, reason, undecided } = turn.judge(verify, outcome);
  if (kind === "fail" || kind === "complete") return { status: kind === "fail" ? "failed" : "ok", reason, undecided };

  const asked = retryAfter(outcome, now);
  const failures = kind === "fine" ? 0 : polling.failures + (asked === undefined ? 1 : 0);
  if (failures > verify.retries(scope)) {
    return {
      status: "failed",
      reason: `${failures === 1 ? "a poll" : `${failures} polls in a row`} failed: ${reason}`,
      undecided: true,
    };
  }
  const every = verify.every(scope);
  const wait = asked === undefined ? backoff(every, failures) : Math.max(every, asked, SHORTEST_RETRY_AFTER);
  const cause = kind === "broken" ? turn.quote(reason) : undefined;
  if (cause !== undefined) turn.print(`The poll failed: ${cause}`);
  return { since: polling.since, deadline: polling.deadline, nextAt: now + wait, failures, cause };
}

/** The parameters in which polls leave the state of the work. */
export function polledNames(verify: Action | undefined): string[] {
  return [...new Set(verify?.rules.flatMap((rule) => rule.keeps.map(({ name }) => name)))];
}

export function timedOut(verify: Action, { since, deadline = since, cause }: Polling, turn: Turn): string {
  const states = polledNames(verify).flatMap((name) => {
    const value = turn.scope.valueOf(name);
    return value ? [`${name} was "${turn.quote(value.text)}"`] : [];
  });
  const last = cause === undefined ? states.join(", ") : `the last poll failed: ${cause}`;
  return `verify timed out after ${formatDuration(deadline - since)}${last && ` (${last})`}`;
}
