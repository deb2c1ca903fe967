import { setImmediate } from "node:timers";
import type { Clock } from "../../runner/index.js";

interface Timer {
  readonly time: number;
  readonly action: () => void;
}

/**
 * Time that jumps to the next timer as soon as everything waits. Real work, such as reading a WSDL, is declared with
 * `during`, and holds the clock still however long it takes, so a test gives the same result on any machine.
 */
export class VirtualClock implements Clock {
  #now: number;
  /** The latest first; of equal times, the one that was set last. */
  readonly #timers: Timer[] = [];
  #working = 0;
  #checkPlanned = false;

  constructor(start: number) {
    this.#now = start;
  }

  readonly now = (): number => this.#now;

  at(time: number, action: () => void): () => void {
    const timer = { time, action };
    this.#timers.splice(this.#timers.findLastIndex((other) => other.time > time) + 1, 0, timer);
    this.#planCheck();
    return () => {
      if (this.#timers.includes(timer)) this.#timers.splice(this.#timers.indexOf(timer), 1);
    };
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    this.#working++;
    try {
      return await work();
    } finally {
      this.#working--;
      this.#planCheck();
    }
  }

  /** For work within `during`. Gives false if `signal` ended the sleep early. */
  sleepUntil(time: number, signal: AbortSignal): Promise<boolean> {
    if (signal.aborted) return Promise.resolve(false);
    this.#working--;
    return new Promise((resolve) => {
      const wake = (): void => {
        cancel();
        signal.removeEventListener("abort", wake);
        this.#working++;
        resolve(!signal.aborted);
      };
      const cancel = this.at(time, wake);
      signal.addEventListener("abort", wake);
    });
  }

  /** Spares a poll the turn of the event loop that would show the same. See `npm run bench tests`. */
  idle(): void {
    this.#fireNext();
  }

  stop(): void {
    this.#timers.length = 0;
  }

  /** An immediate runs once every promise that can settle has. */
  #planCheck(): void {
    if (this.#checkPlanned || this.#timers.length === 0) return;
    this.#checkPlanned = true;
    setImmediate(() => {
      this.#checkPlanned = false;
      this.#fireNext();
      this.#planCheck();
    });
  }

  #fireNext(): void {
    const timer = this.#working === 0 ? this.#timers.pop() : undefined;
    if (!timer) return;
    this.#now = Math.max(this.#now, timer.time);
    timer.action();
  }
}
