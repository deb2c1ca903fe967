import { InvalidInput } from "../definitions/index.js";

export type RejectionKind =
  | "unauthenticated"
  | "forbidden"
  | "missing"
  /** The thing is not in a state that allows this. */
  | "conflict"
  /** It has changed since the caller read it. */
  | "outdated"
  | "too-large"
  | "unsupported"
  /** An idempotency key came again with another request. */
  | "mismatch"
  | "busy"
  | "unavailable"
  | "full";

/** A request that is not carried out, for a reason that its maker may read. Wrong values are an InvalidInput. */
export class Rejection extends Error {
  readonly kind: RejectionKind;
  /** Seconds after which to try again. */
  readonly retryAfter: number | undefined;

  constructor(kind: RejectionKind, message: string, retryAfter?: number) {
    super(message);
    this.kind = kind;
    this.retryAfter = retryAfter;
  }
}

export function badValue(path: string, message: string, fix?: string): InvalidInput {
  return new InvalidInput([{ severity: "error", path, message, fix }]);
}
