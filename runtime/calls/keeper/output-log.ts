import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { StartOrder } from "./messages.js";
import {
  type CommandFacts,
  type Frame,
  HEADER_SIZE,
  LARGEST_FRAME,
  TAIL_PARTS,
  bodyFile,
  encodeFrame,
  partFile,
  writeLastPart,
} from "./record.js";

const PASSING_FAULTS = new Set(["ENOSPC", "EDQUOT", "EMFILE", "ENFILE"]);
const RETRY_EVERY = 200;
const NEWLINE = 10;

export function isPassingFault(error: unknown): boolean {
  return PASSING_FAULTS.has((error as NodeJS.ErrnoException).code ?? "");
}

/** Writes a command's output to its files. While the disk is full it is `busy`, and loses nothing. */
export class OutputLog {
  busy: Promise<void> | undefined;
  readonly #folder: string;
  readonly #order: StartOrder;
  readonly #record: number;
  readonly #events: { written(): void; failed(error: Error): void };
  readonly #printed = { stdout: 0, stderr: 0 };
  readonly #atLineStart = { stdout: true, stderr: true };
  readonly #queue: Frame[] = [];
  #part: { readonly number: number; readonly file: number; size: number };
  #body: { readonly file: number; size: number } | undefined;
  #bodySize = 0;
  #givenUp = false;

  constructor(folder: string, order: StartOrder, record: number, events: { written(): void; failed(e: Error): void }) {
    this.#folder = folder;
    this.#order = order;
    this.#record = record;
    this.#events = events;
    this.#part = { number: 0, file: record, size: HEADER_SIZE };
  }

  add(stream: Frame["stream"], printed: Buffer): void {
    // With a small limit, frames are small too, so that a part does not overshoot by much.
    const largest = Math.min(LARGEST_FRAME, Math.max(1024, this.#tailPartSize));
    for (let at = 0; at < printed.length; at += largest) {
      const bytes = printed.subarray(at, at + largest);
      const frame = { stream, startsLine: this.#atLineStart[stream], offset: this.#printed[stream], bytes };
      if (!this.#givenUp) this.#queue.push(frame);
      this.#printed[stream] += bytes.length;
      this.#atLineStart[stream] = bytes.at(-1) === NEWLINE;
    }
    if (!this.busy && !this.#flush()) this.busy = this.#waitForRoom();
  }

  /** Drops what still waits for room. */
  close(): CommandFacts["seal"] {
    this.#giveUp();
    if (this.#part.number > 0) closeSync(this.#part.file);
    if (this.#body) closeSync(this.#body.file);
    return { ...this.#printed, body: this.#bodySize, size: this.#part.size };
  }

  get #tailPartSize(): number {
    return Math.ceil((this.#order.half ?? Infinity) / (TAIL_PARTS - 1));
  }

  #giveUp(): void {
    this.#givenUp = true;
    this.#queue.length = 0;
  }

  async #waitForRoom(): Promise<void> {
    do await sleep(RETRY_EVERY);
    while (!this.#flush());
    this.busy = undefined;
  }

  /** Gives false if it is to be tried again. */
  #flush(): boolean {
    try {
      for (let frame; (frame = this.#queue[0]); this.#queue.shift()) {
        this.#write(frame);
        this.#events.written();
      }
    } catch (error) {
      if (isPassingFault(error)) return false;
      this.#giveUp();
      this.#events.failed(error as Error);
    }
    return true;
  }

  /** Counts nothing until all is written, so that a second try writes the same bytes to the same places. */
  #write(frame: Frame): void {
    const { start: id, half = Infinity, body } = this.#order;
    if (this.#part.size >= (this.#part.number === 0 ? HEADER_SIZE + half : this.#tailPartSize)) this.#nextPart();
    const room = half === Infinity ? Infinity : body - this.#bodySize;
    const forBody = frame.bytes.subarray(0, frame.stream === "stdout" ? room : 0);
    if (forBody.length > 0 && this.#part.number > 0) {
      this.#body ??= { file: openSync(bodyFile(this.#folder, id), "w", 0o600), size: 0 };
      writeAt(this.#body, forBody);
    }
    this.#part.size += writeAt(this.#part, encodeFrame(frame));
    this.#bodySize += forBody.length;
    if (this.#body) this.#body.size += forBody.length;
  }

  #nextPart(): void {
    const { start: id } = this.#order;
    const number = this.#part.number + 1;
    if (number > TAIL_PARTS) rmSync(partFile(this.#folder, id, number - TAIL_PARTS), { force: true });
    const file = openSync(partFile(this.#folder, id, number), "w", 0o600);
    try {
      writeLastPart(this.#record, number);
    } catch (error) {
      closeSync(file);
      throw error;
    }
    if (number > 1) closeSync(this.#part.file);
    this.#part = { number, file, size: 0 };
  }
}

function writeAt({ file, size }: { file: number; size: number }, bytes: Buffer): number {
  for (let done = 0; done < bytes.length;) done += writeSync(file, bytes, done, bytes.length - done, size + done);
  return bytes.length;
}
