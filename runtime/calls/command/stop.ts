import type { CallError } from "../../pipeline/index.js";
import { LONGEST_TIMER } from "../timer.js";

export interface TimeLimit {
  /** In milliseconds. */
  readonly after: number;
  readonly message: string;
}

/** The first reason to cut a command short. */
export class Stop {
  readonly requested: Promise<CallError>;
  #resolve: (reason: CallError) => void = () => undefined;
  #timer: NodeJS.Timeout | undefined;
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal, limit?: TimeLimit) {
    this.requested = new Promise((resolve) => (this.#resolve = resolve));
    this.#signal = signal;
    if (signal.aborted) this.#abort();
    signal.addEventListener("abort", this.#abort);
    if (limit) this.#countDown(limit.after, limit.message);
  }

  request(message: string): void {
    this.#resolve({ kind: "error", message, delivery: "unknown" });
  }

  cancelTimeout(): void {
    clearTimeout(this.#timer);
  }

  dispose(): void {
    this.cancelTimeout();
    this.#signal.removeEventListener("abort", this.#abort);
  }

  readonly #abort = (): void => this.request("was aborted");

  #countDown(left: number, message: string): void {
    this.#timer =
      left > LONGEST_TIMER
        ? setTimeout(() => this.#countDown(left - LONGEST_TIMER, message), LONGEST_TIMER)
        : setTimeout(() => this.request(message), left);
  }
}
