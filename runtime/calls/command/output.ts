// The end of a pipe says nothing about the end of a command: a leftover process can hold it open, or fill it, for ever.
// But whatever the shell printed is in the pipe by the time it exits, and a pipe holds little. So after the exit,
// reading goes on without back-pressure, for a bounded time and a bounded number of bytes.
import type { Readable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { abandon } from "./pipes.js";

/** Long enough for the last words of a filter, as in `exec > >(tee log)`. */
const LINGER = 200;
/** More than a pipe (1 MB at most) and the stream's own buffer can hold. */
const MOST_AFTER_EXIT = 2 * 1024 * 1024;

export interface Taker {
  /** Undefined while it can take more. Else it resolves once that is so. */
  readonly busy: Promise<void> | undefined;
}

/** Reads one of a command's two outputs. */
export class OutputReader {
  readonly #source: Readable;
  readonly #taker: Taker;
  readonly #closed: Promise<void>;
  /** Undefined while the shell runs. */
  #allowance: number | undefined;

  constructor(source: Readable, taker: Taker, take: (bytes: Buffer) => void) {
    this.#source = source;
    this.#taker = taker;
    this.#closed = new Promise((resolve) => source.once("close", resolve));
    // A pipe that breaks has ended.
    source.on("error", () => undefined);
    source.on("data", (bytes: Buffer) => {
      take(bytes);
      this.#pace(bytes.length);
    });
  }

  /** Takes in what is left once the shell is gone, and lets go of the pipe. */
  async finish(): Promise<void> {
    this.#allowance = MOST_AFTER_EXIT;
    this.#source.resume();
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([this.#closed, new Promise((resolve) => (timer = setTimeout(resolve, LINGER)))]);
    clearTimeout(timer);
    // On a busy machine the timer can fire before the pipe was read at all. The loop polls before its next turn.
    if (!this.#source.destroyed) await nextTurn();
    this.#source.removeAllListeners("data");
    abandon(this.#source);
    await this.#closed;
  }

  #pace(received: number): void {
    if (this.#allowance !== undefined) {
      this.#allowance -= received;
      if (this.#allowance <= 0) this.#source.pause();
    } else if (this.#taker.busy) {
      this.#source.pause();
      void this.#taker.busy.then(() => this.#allowance ?? this.#source.resume());
    }
  }
}
