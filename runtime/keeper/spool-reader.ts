import { closeSync, openSync, readSync } from "node:fs";
import {
  type CommandState,
  type Frame,
  HEADER_SIZE,
  LARGEST_FRAME,
  type StoredBody,
  TAIL_PARTS,
  bodyFile,
  partFile,
  readFrames,
  spooledBody,
} from "../calls/index.js";

export function openIfThere(path: string, flags = "r"): number | undefined {
  try {
    return openSync(path, flags);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}

/** Reads a command's output in order, while it is being written. It passes over parts that have been removed. */
export class SpoolReader {
  part = 0;
  position = HEADER_SIZE;
  readonly #folder: string;
  readonly #id: string;
  #file: number | undefined;

  /** `record` stays the caller's to close. */
  constructor(folder: string, id: string, record: number) {
    this.#folder = folder;
    this.#id = id;
    this.#file = record;
  }

  /** The next few frames. None, if all has been read that was there when `state` was. */
  next({ lastPart }: CommandState): Frame[] {
    for (;;) {
      const { frames, next } =
        this.#file === undefined ? { frames: [], next: 0 } : readFrames(this.#file, this.position);
      this.position = next;
      if (frames.length > 0 || this.part >= lastPart) return frames;
      this.close();
      this.part = Math.max(this.part + 1, lastPart - TAIL_PARTS + 1);
      this.position = 0;
      this.#file = openIfThere(partFile(this.#folder, this.#id, this.part));
    }
  }

  close(): void {
    if (this.part > 0 && this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }
}

/** The first `size` bytes of a command's standard output. They are read from its files, each time. */
export function keptBody(folder: string, id: string, size: number, limit: number): StoredBody {
  return spooledBody({ size, read: () => firstBytes(folder, id, size), dispose: () => undefined }, limit);
}

function* firstBytes(folder: string, id: string, size: number): Generator<Uint8Array> {
  let left = size;
  if (left === 0) return;
  for (const source of [inHead(partFile(folder, id)), inFile(bodyFile(folder, id))]) {
    for (const bytes of source) {
      yield bytes.subarray(0, left);
      if ((left -= bytes.length) <= 0) return;
    }
  }
}

// These hold no file open while they yield, since a reader may never come back for more.

function* inHead(path: string): Generator<Buffer> {
  for (let position = HEADER_SIZE; ;) {
    const { frames, next } = withFile(path, (file) => readFrames(file, position));
    if (frames.length === 0) return;
    position = next;
    yield Buffer.concat(frames.filter(({ stream }) => stream === "stdout").map(({ bytes }) => bytes));
  }
}

function* inFile(path: string): Generator<Buffer> {
  for (let position = 0; ;) {
    const bytes = Buffer.allocUnsafe(LARGEST_FRAME);
    const length = withFile(path, (file) => readSync(file, bytes, 0, bytes.length, position));
    if (length === 0) return;
    position += length;
    yield bytes.subarray(0, length);
  }
}

function withFile<T>(path: string, use: (file: number) => T): T {
  const file = openSync(path, "r");
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}
