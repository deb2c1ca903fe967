// A run's output is a series of pieces, each at a fixed offset. Past the limit those in the middle are dropped, and the
// offsets of the others stay, so a reader can always go on from where it was.
import { formatSize } from "../../definitions/index.js";
import type { Secrets } from "../../expressions/index.js";
import {
  type Database,
  type RunStanding,
  type Store,
  dropOutput,
  insertOutput,
  outputFrom,
  replaceOutput,
} from "../../store/index.js";

export type Extent = Pick<RunStanding, "outputSize" | "gapStart" | "gapEnd">;

const PIECE = { least: 64, most: 256 * 1024 };
const PIECES_A_READ = 8;

export async function appendOutput(
  tx: Database,
  runId: string,
  extent: Extent,
  bytes: Buffer,
  limit: number,
): Promise<Extent> {
  const longest = Math.min(Math.max(Math.floor(limit / 16), PIECE.least), PIECE.most);
  for (let at = 0, end; at < bytes.length; at = end) {
    end = characterStart(bytes, at + longest);
    await insertOutput(tx, { runId, start: extent.outputSize + at, bytes: bytes.subarray(at, end) });
  }
  const outputSize = extent.outputSize + bytes.length;
  let { gapStart, gapEnd } = extent;
  const half = Math.floor(limit / 2);
  // One gap, also if the limit was changed in between.
  const from = gapEnd > 0 ? gapStart : half;
  for (const { start, end } of outputSize > limit && bytes.length > 0
    ? await dropOutput(tx, runId, from, outputSize - half)
    : []) {
    [gapStart, gapEnd] = [gapEnd > 0 ? Math.min(gapStart, start) : start, Math.max(gapEnd, end)];
  }
  return { outputSize, gapStart, gapEnd };
}

function characterStart(bytes: Buffer, at: number): number {
  while (((bytes[at] ?? 0) & 0xc0) === 0x80) at--;
  return at;
}

export function gapNotice(length: number): Buffer {
  return Buffer.from(`\n[${formatSize(length)} left out here, past the output limit]\n`);
}

/** The bytes between two offsets. Where some were dropped, a piece has no `bytes`. */
export async function* readOutput(
  store: Store,
  runId: string,
  from: number,
  to: number,
): AsyncGenerator<{ start: number; end: number; bytes?: Buffer }> {
  for (let at = from; at < to;) {
    const before = at;
    for (const { start, bytes } of await store.read((db) => outputFrom(db, runId, at, PIECES_A_READ))) {
      if (start > at && at < to) yield { start: at, end: (at = Math.min(start, to)) };
      const end = Math.min(start + bytes.length, to);
      if (end > at) yield { bytes: bytes.subarray(at - start, end - start), start: at, end: (at = end) };
    }
    if (at === before) yield { start: at, end: (at = to) };
  }
}

/** For a value that became a secret only after it had been printed. */
export async function blotOutput(store: Store, runId: string, size: number, secrets: Secrets): Promise<void> {
  for await (const { start, bytes } of readOutput(store, runId, 0, size)) {
    const text = bytes?.toString();
    if (text !== undefined && secrets.foundIn(text)) {
      const blotted = Buffer.from(secrets.blot(text, (secret) => "*".repeat(Buffer.byteLength(secret))));
      await store.write((tx) => replaceOutput(tx, { runId, start, bytes: blotted }));
    }
    await new Promise(setImmediate);
  }
}
