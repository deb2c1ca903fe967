// One judging process. It is no thread, because V8 ends the whole process when a thread passes its memory limit with
// one large allocation, as a growing list does.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { deserialize } from "node:v8";
import type { StoredBody } from "../../calls/index.js";
import { Refusal, formatSize } from "../../definitions/index.js";
import { programFile } from "../../runner/index.js";
import {
  type Case,
  type Finding,
  LENGTH_BYTES,
  type Piece,
  type PlainNote,
  type Question,
  framed,
} from "./messages.js";

export type Ruling = Extract<Finding, { state: unknown }> & { readonly notes: readonly PlainNote[] };

/** Characters. A reading that stops early wastes little, and a long one needs few round trips. */
const PIECE = { first: 64 * 1024, most: 512 * 1024 };

export class Chamber {
  isOpen = true;
  readonly #child: ChildProcessWithoutNullStreams;
  #received: Buffer[] = [];
  #size = 0;
  /** Of the message that is coming in, once that is known. */
  #length: number | undefined;
  #listener: { hear(message: Question | Finding): void; fail(error: unknown): void } | undefined;

  /** `memory` is in bytes. Throws a Refusal. */
  constructor(memory: number) {
    const args = [
      `--max-old-space-size=${Math.ceil(memory / 2 ** 20)}`,
      programFile("judge-replies"),
      `${process.pid}`,
    ];
    let exhausted = false;
    try {
      const child = (this.#child = spawn(process.execPath, args, { env: {}, windowsHide: true }));
      child.on("error", (error) => this.close(unstarted(error)));
      child.on("close", (code, signal) => {
        const why = exhausted
          ? `it takes more memory than the limit of ${formatSize(memory)}`
          : `the process that did so was ended (${signal ?? `exit code ${code}`})`;
        this.close(new Refusal(why));
      });
      child.stdin.on("error", () => undefined);
      child.stdout.on("data", (bytes: Buffer) => this.#receive(bytes));
      child.stderr.on("data", (bytes: Buffer) => (exhausted ||= /out of memory|invalid size/.test(bytes.toString())));
    } catch (error) {
      throw unstarted(error);
    }
  }

  /** Throws a Refusal if the process ends first. */
  hear(given: Case, plugin: string, body: StoredBody): Promise<Ruling> {
    const notes: PlainNote[] = [];
    const readings = new Map<number, Iterator<string>>();
    const pieceFor = (reading: number): Piece => {
      const begun = readings.get(reading);
      const chunks = begun ?? body.chunks()[Symbol.iterator]();
      const piece = nextPiece(chunks, begun ? PIECE.most : PIECE.first);
      if (piece.isLast) readings.delete(reading);
      else readings.set(reading, chunks);
      return piece;
    };
    return new Promise<Ruling>((resolve, fail) => {
      const hear = (message: Question | Finding): void => {
        if ("ask" in message) this.#say(message.ask === "plugin" ? plugin : pieceFor(message.reading));
        else if ("note" in message) notes.push(message.note);
        else if ("state" in message) resolve({ ...message, notes });
        else
          throw Object.assign(new Error(), {
            name: message.bug.error,
            stack: message.bug.stack.map((frame) => `    ${frame}`).join("\n"),
          });
      };
      this.#listener = { hear, fail };
      this.#say(given);
    }).finally(() => (this.#listener = undefined));
  }

  /** The case under way fails with `cause`, and its body is read no more. */
  close(cause?: unknown): void {
    this.isOpen = false;
    this.#child.kill("SIGKILL");
    this.#listener?.fail(cause);
    this.#listener = undefined;
  }

  #say(message: unknown): void {
    for (const bytes of framed(message)) this.#child.stdin.write(bytes);
  }

  #receive(bytes: Buffer): void {
    this.#received.push(bytes);
    this.#size += bytes.length;
    try {
      while (this.#size >= (this.#length ?? LENGTH_BYTES)) {
        const length = this.#length;
        const taken = this.#take(length ?? LENGTH_BYTES);
        this.#length = length === undefined ? taken.readUInt32LE() : undefined;
        if (length !== undefined) this.#listener?.hear(deserialize(taken) as Question | Finding);
      }
    } catch (error) {
      this.close(error);
    }
  }

  #take(length: number): Buffer {
    const all = this.#received.length === 1 ? (this.#received[0] as Buffer) : Buffer.concat(this.#received);
    this.#size -= length;
    this.#received = this.#size > 0 ? [all.subarray(length)] : [];
    return all.subarray(0, length);
  }
}

function nextPiece(source: Iterator<string>, wanted: number): Piece {
  const chunks: string[] = [];
  try {
    for (let length = 0; length < wanted;) {
      const next = source.next();
      if (next.done) return { chunks, isLast: true };
      chunks.push(next.value);
      length += next.value.length;
    }
    return { chunks, isLast: false };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { chunks, isLast: true, refusal: { message: error.message, fix: error.fix } };
  }
}

function unstarted(error: unknown): Refusal {
  return new Refusal(`no process could be started for that (${(error as NodeJS.ErrnoException).code ?? "no cause"})`);
}
