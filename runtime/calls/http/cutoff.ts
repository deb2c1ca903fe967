import { formatDuration } from "../../definitions/index.js";
import type { CallContext, WireRequest } from "../world.js";
import { LONGEST_TIMER } from "../timer.js";

interface Stream {
  destroy(error: Error): unknown;
}

/** Ends an exchange at its deadline or its signal, by destroying its streams with an error that says which it was. */
export class Cutoff {
  readonly #signal: AbortSignal;
  readonly #timeout: number;
  #streams: Stream[] = [];
  #timer: NodeJS.Timeout | undefined;
  #cause: Error | undefined;

  constructor({ deadline, timeout }: WireRequest, { now, signal }: CallContext) {
    this.#signal = signal;
    this.#timeout = timeout;
    if (signal.aborted) this.#abort();
    signal.addEventListener("abort", this.#abort);
    this.#wait(deadline - now());
  }

  /** Set once the exchange has been cut off. */
  get cause(): Error | undefined {
    return this.#cause;
  }

  watch<S extends Stream>(stream: S): S {
    // The latest stream is the one that is being waited for, so it gets the cause before those beneath it close.
    this.#streams.unshift(stream);
    if (this.#cause) stream.destroy(this.#cause);
    return stream;
  }

  cancel(): void {
    clearTimeout(this.#timer);
    this.#signal.removeEventListener("abort", this.#abort);
    this.#streams = [];
  }

  readonly #abort = (): void => this.#cut("the call was aborted");

  #wait(left: number): void {
    const span = Math.min(left, LONGEST_TIMER);
    if (left > 0) this.#timer = setTimeout(() => this.#wait(left - span), span);
    else this.#cut(`timed out after ${formatDuration(this.#timeout)}`);
  }

  #cut(why: string): void {
    this.#cause ??= new Error(why);
    for (const stream of this.#streams) stream.destroy(this.#cause);
  }
}
