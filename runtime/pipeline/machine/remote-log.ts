// A service can answer with its whole log, with its last lines, or with what is new. The state stays small for all.
import type { Scope } from "../../expressions/index.js";
import { type Extraction, Reading, type Reply, extract } from "../../rules/index.js";

export interface SeenText {
  readonly length: number;
  readonly hash: number;
  /** Its end, to find again in a window that has moved on. */
  readonly tail: string;
}

const TAIL = 1024;

/** One hit is the log itself. Several are its lines. */
export function logText(from: Extraction, reply: Reply, scope: Scope): string {
  const hits = Array.from(extract(from, { scope, reading: new Reading(reply), elements: [] }), ({ text }) => text);
  return hits.map((text) => (hits.length === 1 || text.endsWith("\n") ? text : `${text}\n`)).join("");
}

/** The part of `text` that was not in the last answer, and what to remember for the next. */
export function newText(text: string, seen: SeenText | undefined): { fresh: string; seen: SeenText | undefined } {
  if (text === "") return { fresh: "", seen };
  const grew = seen !== undefined && text.length >= seen.length && hashOf(text, 0, seen.length) === seen.hash;
  const known = grew ? seen.length : overlap(seen?.tail ?? "", text);
  const hash = grew ? hashOf(text, seen.length, text.length, seen.hash) : hashOf(text, 0, text.length);
  return { fresh: text.slice(known), seen: { length: text.length, hash, tail: text.slice(-TAIL) } };
}

/** Where in `text` the earlier answer ends. A chance overlap of less than a line does not count. */
function overlap(tail: string, text: string): number {
  const at = tail.length === TAIL ? text.indexOf(tail) : -1;
  if (at >= 0) return at + TAIL;
  for (let start = tail.indexOf("\n") + 1; start > 0 && start < tail.length; start = tail.indexOf("\n", start) + 1) {
    if (text.startsWith(tail.slice(start))) return tail.length - start;
  }
  return 0;
}

/** FNV-1a. */
function hashOf(text: string, start: number, end: number, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193) >>> 0;
  return hash;
}
