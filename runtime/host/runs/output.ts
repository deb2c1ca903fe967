// A run's output is a series of pieces, each at a fixed offset. Past the limit those in the middle are dropped, and the
// offsets of the others stay, so a reader can always go on from where it was.
import { formatSize } from "../../definitions/index.js";
import type { Secrets } from "../../expressions/index.js";
import {
  type Database,
  type OutputRow,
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
  let stretch: OutputRow[] = [];
  for await (const { start, end, bytes } of readOutput(store, runId, 0, size)) {
    if (bytes) stretch.push({ runId, start, bytes });
    if (bytes && end < size && end - (stretch[0]?.start ?? end) < 2 * PIECE.most) continue;
    const blotted = await blotStretch(store, stretch, secrets);
    // A secret can lie across pieces, so one stretch reaches into the next.
    stretch = bytes ? blotted.filter((piece) => piece.start + piece.bytes.length > end - PIECE.most / 4) : [];
    await new Promise(setImmediate);
  }
}

async function blotStretch(store: Store, pieces: OutputRow[], secrets: Secrets): Promise<OutputRow[]> {
  const text = Buffer.concat(pieces.map(({ bytes }) => bytes)).toString();
  if (!secrets.foundIn(text)) return pieces;
  const whole = Buffer.from(secrets.blot(text, (secret) => "*".repeat(Buffer.byteLength(secret))));
  let at = 0;
  const blotted = pieces.map((piece) => ({ ...piece, bytes: whole.subarray(at, (at += piece.bytes.length)) }));
  await store.write(async (tx) => {
    for (const piece of blotted) await replaceOutput(tx, piece);
  });
  return blotted;
}
