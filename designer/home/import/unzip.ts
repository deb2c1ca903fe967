// The sizes that a zip declares can be false, so it is unpacked in pieces, and what really comes out is counted.
import { Unzip, UnzipInflate, unzipSync } from "fflate";
import { DEFAULT_LIMITS, Refusal, formatSize } from "../../../runtime/definitions/index.js";

export interface Given {
  readonly path: string;
  readonly bytes: Uint8Array;
}

const MOST_ENTRIES = 3000;
const PIECE = 4096;
const DAMAGED = "the zip is damaged, cut off or locked with a password";

export function isZip([p, k, kind = 0]: Uint8Array): boolean {
  return p === 0x50 && k === 0x4b && kind < 9;
}

/** Throws a Refusal. */
export function unzip(zip: Uint8Array): Given[] {
  try {
    const sizes = declaredSizes(zip);
    const entries = unpack(zip);
    const isWhole =
      entries.length === sizes.size && entries.every(({ path, bytes }) => sizes.get(path) === bytes.length);
    if (!isWhole) throw new Refusal(DAMAGED);
    // Windows PowerShell writes backslashes.
    const all = entries.map(({ path, bytes }) => ({ path: path.replaceAll("\\", "/"), bytes }));
    return all.filter(({ path }) => !path.endsWith("/") && !/(^|\/)(__MACOSX\/|\.DS_Store$)/.test(path));
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(DAMAGED);
  }
}

function declaredSizes(zip: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  let seen = 0;
  unzipSync(zip, {
    filter({ name, originalSize }) {
      if (++seen > MOST_ENTRIES) throw new Refusal(`the zip has more than ${MOST_ENTRIES} entries`);
      sizes.set(name, originalSize);
      return false;
    },
  });
  return sizes;
}

function unpack(zip: Uint8Array): Given[] {
  const entries: { path: string; chunks: Uint8Array[] }[] = [];
  let size = 0;
  const reader = new Unzip((file) => {
    const chunks: Uint8Array[] = [];
    entries.push({ path: file.name, chunks });
    file.ondata = (error, chunk) => {
      if (error) throw error;
      size += chunk.length;
      chunks.push(chunk);
    };
    file.start();
  });
  reader.register(UnzipInflate);
  for (let at = 0; at < zip.length; at += PIECE) {
    reader.push(zip.subarray(at, at + PIECE), at + PIECE >= zip.length);
    if (entries.length > MOST_ENTRIES) throw new Refusal(DAMAGED);
    if (size > DEFAULT_LIMITS.document)
      throw new Refusal(`the zip unpacks to more than the limit of ${formatSize(DEFAULT_LIMITS.document)}`);
  }
  return entries.map(({ path, chunks }) => ({ path, bytes: joined(chunks) }));
}

function joined(chunks: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}
