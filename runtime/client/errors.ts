import type { Problem } from "../definitions/index.js";

interface Details {
  readonly status?: number;
  readonly problems?: readonly Problem[];
  readonly outcomeUnknown: boolean;
  readonly passing?: boolean;
  readonly retryAfter?: number;
}

/** The host refused a request, or gave no answer that can be used. */
export class HostError extends Error {
  override readonly name = "HostError";
  /** Of HTTP. Undefined if no answer came. */
  readonly status: number | undefined;
  /** All that is wrong with the input. */
  readonly problems: readonly Problem[];
  /** The request may have been carried out all the same, at this try or an earlier one. */
  readonly outcomeUnknown: boolean;
  /** The fault may be gone a little later. */
  readonly passing: boolean;
  /** Milliseconds after which the host wants the next try. */
  readonly retryAfter: number | undefined;

  constructor(message: string, { status, problems = [], outcomeUnknown, passing = false, retryAfter }: Details) {
    super(message);
    this.status = status;
    this.problems = problems;
    this.outcomeUnknown = outcomeUnknown;
    this.passing = passing;
    this.retryAfter = retryAfter;
  }
}

/** A setting or an argument cannot be used, and nothing was sent. Its message reads as a Refusal's does. */
export class UsageError extends TypeError {
  override readonly name = "UsageError";
}
