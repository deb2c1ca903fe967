// When to try again.
import type { Outcome } from "../call.js";

const LONGEST_BACKOFF = 5 * 60_000;
const LONGEST_RETRY_AFTER = 24 * 3_600_000;

/** `first`, doubled `times` times, up to five minutes. An interval that is longer to begin with stays. */
export function backoff(first: number, times: number): number {
  return Math.max(first, Math.min((times > 0 ? first || 100 : first) * 2 ** times, LONGEST_BACKOFF));
}

/** The wait that a reply's Retry-After asks for, in milliseconds. */
export function retryAfter(outcome: Outcome, now: number): number | undefined {
  const text = outcome.kind === "response" ? outcome.headers["retry-after"]?.[0]?.trim() : undefined;
  if (text === undefined) return undefined;
  const isDate = /^[a-z]{3}.*\d\d:\d\d:\d\d/i.test(text);
  const wait = /^\d+(\.\d+)?$/.test(text)
    ? Number(text) * 1000
    : isDate
      ? Date.parse(`${text.replace(/ GMT$/, "")} GMT`) - now
      : NaN;
  return Number.isNaN(wait) ? undefined : Math.min(Math.max(0, Math.ceil(wait)), LONGEST_RETRY_AFTER);
}

/** A call that changes something is repeated only where it surely had no effect. */
export function mayRetry(outcome: Outcome, repeatable: boolean): boolean {
  if (outcome.kind === "error") return outcome.delivery === "unsent" || (repeatable && outcome.delivery === "unknown");
  if (outcome.kind !== "response" || (outcome.carriedOut && !repeatable)) return false;
  const { status } = outcome;
  return status === 429 || status === 503 || (repeatable && (status === 408 || status >= 500));
}
