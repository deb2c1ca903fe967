import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Refusal } from "../definitions/index.js";

const IN_MEMORY = 1024 * 1024;
const CHUNK = 64 * 1024;

/** Bytes of any size: in memory while they are few, then in a temporary file that no other process can open. */
export class Spool {
  #chunks: Uint8Array[] = [];
  #file: { readonly descriptor: number; readonly leftover?: string } | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  /** Throws a Refusal if the disk is full. */
  write(bytes: Uint8Array): void {
    this.#chunks.push(bytes);
    this.#size += bytes.length;
    if (this.#size <= IN_MEMORY) return;
    try {
      const { descriptor } = (this.#file ??= openTemporaryFile());
      for (const chunk of this.#chunks.splice(0)) {
        for (let done = 0; done < chunk.length;) done += writeSync(descriptor, chunk, done);
      }
    } catch (error) {
      throw new Refusal(`cannot write a temporary file in ${tmpdir()}: ${(error as Error).message}`);
    }
  }

  *read(start = 0): Generator<Uint8Array> {
    if (!this.#file) {
      const bytes = (this.#chunks.length === 1 && this.#chunks[0]) || Buffer.concat(this.#chunks);
      for (let at = start; at < bytes.length; at += CHUNK) yield bytes.subarray(at, at + CHUNK);
      return;
    }
    for (let at = start; at < this.#size;) {
      const chunk = Buffer.allocUnsafe(CHUNK);
      const length = readSync(this.#file.descriptor, chunk, 0, CHUNK, at);
      if (length === 0) return;
      at += length;
      yield chunk.subarray(0, length);
    }
  }

  dispose(): void {
    if (this.#file) closeSync(this.#file.descriptor);
    if (this.#file?.leftover) rmSync(this.#file.leftover, { force: true });
    this.#file = undefined;
    this.#chunks = [];
  }
}

function openTemporaryFile(): { descriptor: number; leftover?: string } {
  const path = join(tmpdir(), `jobwright-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  if (process.platform === "win32") return { descriptor, leftover: path };
  // Without a name, unmasked output cannot outlive a crash.
  rmSync(path);
  return { descriptor };
}
