import { StringDecoder } from "node:string_decoder";
import { Spool } from "../../calls/index.js";
import { Refusal, formatSize } from "../../definitions/index.js";

/** A run's output, in flat memory. Past `limit` it keeps the head and the tail, and the job goes on. */
export class StoredOutput {
  readonly #limit: number;
  readonly #half: number;
  readonly #head = new Spool();
  /** The tail is the end of the older spool and all of the newer. */
  #older = new Spool();
  #newer = new Spool();
  #total = 0;
  #loss: string | undefined;

  constructor(limit: number) {
    this.#limit = limit;
    this.#half = Math.ceil(limit / 2);
  }

  write(text: string): void {
    if (this.#loss !== undefined) return;
    const bytes = Buffer.from(text);
    const room = Math.max(0, this.#half - this.#head.size);
    this.#total += bytes.length;
    try {
      if (room > 0) this.#head.write(bytes.subarray(0, room));
      if (bytes.length > room) this.#newer.write(bytes.subarray(room));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.#loss = error.message;
    }
    if (this.#newer.size < this.#half) return;
    this.#older.dispose();
    [this.#older, this.#newer] = [this.#newer, new Spool()];
  }

  /** The text, in pieces of bounded size. */
  *read(): Generator<string> {
    const skipped = Math.max(0, this.#older.size + this.#newer.size - this.#half);
    const left = this.#total - this.#head.size - (this.#older.size + this.#newer.size - skipped);
    let decoder = new StringDecoder();
    for (const bytes of this.#head.read()) yield decoder.write(bytes);
    if (left > 0) {
      yield `\n[${formatSize(left)} left out here: the output limit is ${formatSize(this.#limit)}]\n`;
      decoder = new StringDecoder();
    }
    for (const bytes of this.#older.read(skipped)) yield decoder.write(bytes);
    for (const bytes of this.#newer.read()) yield decoder.write(bytes);
    if (this.#loss !== undefined) yield `\n[The rest is lost: ${this.#loss}]\n`;
  }

  dispose(): void {
    for (const spool of [this.#head, this.#older, this.#newer]) spool.dispose();
  }
}
