import { Refusal } from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";

/** A failure to get credentials that may pass by itself. Any other Refusal is final. */
export class Outage extends Refusal {}

export function failureOfStatus(status: number, message: string): Refusal {
  return status >= 500 || status === 429 || status === 408 ? new Outage(message) : new Refusal(message);
}

/** Even a request that may have arrived was only a preparation: the call itself has not been sent. */
export function failureOfCall({ message, delivery }: CallError): Refusal {
  return delivery === "final" ? new Refusal(message) : new Outage(message);
}

export function asCallError(refusal: Refusal): CallError {
  return { kind: "error", message: refusal.explanation, delivery: refusal instanceof Outage ? "unsent" : "final" };
}

/** Runs `work`, and puts `preface` before the cause of its failure. */
export async function prefaced<T>(preface: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new (error instanceof Outage ? Outage : Refusal)(`${preface}: ${error.message}`, { fix: error.fix });
  }
}
