import type { Piece } from "../expressions/index.js";

const MAX_ENTRIES = 500;
const MAX_KEY_LENGTH = 4096;

/** `compile` with a bounded memory: inserted values make the number of different paths and patterns endless. */
export function cached<T>(compile: (pieces: readonly Piece[]) => T): (pieces: readonly Piece[]) => T {
  // Two maps, so that the usual key is the author's string itself and no other key can be mistaken for one.
  const plain = new Map<string, T>();
  const filled = new Map<string, T>();
  return (pieces) => {
    const only = pieces.length === 1 ? pieces[0] : undefined;
    const entries = typeof only === "string" ? plain : filled;
    const key = typeof only === "string" ? only : keyOf(pieces);
    let compiled = entries.get(key);
    if (compiled === undefined) {
      compiled = compile(pieces);
      if (entries.size >= MAX_ENTRIES) entries.clear();
      if (key.length <= MAX_KEY_LENGTH) entries.set(key, compiled);
    }
    return compiled;
  };
}

function keyOf(pieces: readonly Piece[]): string {
  let key = "";
  for (const piece of pieces) {
    key += typeof piece === "string" ? `${piece.length}:${piece}` : `${piece.text.length}=${piece.text}`;
  }
  return key;
}
