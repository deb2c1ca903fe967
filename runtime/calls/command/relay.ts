import type { OutputListener } from "../world.js";

export type StreamName = Parameters<OutputListener>[0];

/** Hands text to a listener in order, and never while the listener's last promise is open. */
export class Relay {
  readonly #listen: OutputListener;
  readonly #fail: (error: unknown) => void;
  readonly #queue: Parameters<OutputListener>[] = [];
  #busy: Promise<void> | undefined;

  constructor(listen: OutputListener, fail: (error: unknown) => void) {
    this.#listen = listen;
    this.#fail = fail;
  }

  /** Undefined if the listener has taken everything. Else it resolves once that is so. */
  get busy(): Promise<void> | undefined {
    return this.#busy;
  }

  send(stream: StreamName, text: string): void {
    if (text === "") return;
    if (this.#busy) {
      this.#queue.push([stream, text]);
      return;
    }
    const held = this.#deliver(stream, text);
    if (held) this.#busy = this.#catchUp(held);
  }

  /** Hands over the rest without waiting, so that a listener that is stuck cannot hold up an abort. */
  flush(): void {
    for (const item of this.#queue.splice(0)) void this.#deliver(...item);
  }

  async #catchUp(held: Promise<void>): Promise<void> {
    await held;
    for (let item; (item = this.#queue.shift());) await this.#deliver(...item);
    this.#busy = undefined;
  }

  #deliver(stream: StreamName, text: string): Promise<void> | undefined {
    try {
      return this.#listen(stream, text)?.catch(this.#fail);
    } catch (error) {
      this.#fail(error);
      return undefined;
    }
  }
}
