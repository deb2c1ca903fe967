import { Refusal } from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";

/** From the `soap` key down. */
export type KeyPath = (string | number)[];

export interface SoapFinding {
  readonly path: KeyPath;
  readonly refusal: Refusal;
}

/** A refusal that knows which key of the call is at fault. */
export class KeyRefusal extends Refusal {
  readonly path: KeyPath;

  constructor(path: KeyPath, message: string, details?: { fix?: string; culprit?: string }) {
    super(message, details);
    this.path = path;
  }
}

/** A document could not be fetched, for a cause that may pass. */
export class Unavailable extends Refusal {}

/** The outcome of a call that was refused before it was sent. */
export function notSent(refusal: Refusal): CallError {
  return { kind: "error", message: refusal.explanation, delivery: refusal instanceof Unavailable ? "unsent" : "final" };
}

/** For a `catch`: anything but a Refusal is a bug, and travels on. */
export function asRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  throw error;
}
