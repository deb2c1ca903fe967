import { formatDuration } from "../../definitions/index.js";
import type { CallError } from "../../pipeline/index.js";
import { LONGEST_TIMER } from "../timer.js";

/** The first reason to cut a command short. */
export class Stop {
  readonly requested: Promise<CallError>;
  #resolve: (reason: CallError) => void = () => undefined;
  #timer: NodeJS.Timeout | undefined;
  readonly #signal: AbortSignal;

  constructor(signal: AbortSignal, timeout: number | undefined) {
    this.requested = new Promise((resolve) => (this.#resolve = resolve));
    this.#signal = signal;
    if (signal.aborted) this.#abort();
    signal.addEventListener("abort", this.#abort);
    if (timeout !== undefined) this.#countDown(timeout, `timed out after ${formatDuration(timeout)}`);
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
