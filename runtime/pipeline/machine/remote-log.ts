// A service can answer with its whole log, with its last lines, or with what is new. A whole log can end in a line that
// is rewritten or in a footer, and a replica can lag behind. The state stays small for all of them.
import type { Scope } from "../../expressions/index.js";
import { type Extraction, type Reading, extract } from "../../rules/index.js";

export interface SeenText {
  /** The length and the hash of the text up to each of its last line starts, and of all of it. */
  readonly marks: readonly Mark[];
  /** Its ends, to recognise an older answer and a window that has moved on. */
  readonly head: string;
  readonly tail: string;
}

type Mark = readonly [length: number, hash: number];

const MARKED_LINES = 16;
const EDGE = 1024;

/** One hit is the log itself. Several are its lines. */
export function logText(from: Extraction, reading: Reading, scope: Scope): string {
  const hits = Array.from(extract(from, { scope, reading, elements: [] }), ({ text }) => text);
  return hits.map((text) => (hits.length === 1 || text.endsWith("\n") ? text : `${text}\n`)).join("");
}

/** The part of an answer that was not in the last one, and what to remember for the next. */
export function newText(answer: string, seen: SeenText | undefined): { fresh: string; seen: SeenText | undefined } {
  // The rest of a character that was cut in two comes with the next answer.
  const text = answer.endsWith("\uFFFD") ? answer.slice(0, -1) : answer;
  if (text === "" || (seen && isOlder(text, seen))) return { fresh: "", seen };
  const next = { marks: marksAt(text, lastLineStarts(text)), head: text.slice(0, EDGE), tail: text.slice(-EDGE) };
  if (!seen) return { fresh: text, seen: next };

  const lengths = seen.marks.map(([length]) => length).filter((length) => length <= text.length);
  const [common = 0] = marksAt(text, lengths).findLast(([, hash], index) => hash === seen.marks[index]?.[1]) ?? [];
  if (common === 0) return { fresh: text.slice(overlap(seen.tail, text)), seen: next };
  const rewritesOpenLine = common < lengthOf(seen) && !seen.tail.endsWith("\n");
  return { fresh: (rewritesOpenLine ? "\n" : "") + text.slice(common), seen: next };
}

function lengthOf({ marks }: SeenText): number {
  return marks.at(-1)?.[0] ?? 0;
}

/** A text that reaches the last lines of the one before is no older: it rewrites them. */
function isOlder(text: string, seen: SeenText): boolean {
  if (text.length >= lengthOf(seen) || !seen.head.startsWith(text.slice(0, EDGE))) return false;
  const lastLine = seen.marks.at(-2)?.[0] ?? 0;
  return text.length <= Math.max(lastLine, EDGE);
}

/** In order, with the text's end as the last. */
function lastLineStarts(text: string): number[] {
  const starts = [text.length];
  for (let end = text.length - 1; end > 0 && starts.length <= MARKED_LINES;) {
    end = text.lastIndexOf("\n", end - 1);
    if (end >= 0) starts.unshift(end + 1);
  }
  return starts;
}

/** FNV-1a, read off at each of the ascending `lengths`. */
function marksAt(text: string, lengths: readonly number[]): Mark[] {
  let [at, hash] = [0, 0x811c9dc5];
  return lengths.map((length) => {
    for (; at < length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193) >>> 0;
    return [length, hash];
  });
}

/** Where in `text` the earlier answer ends. A chance overlap of less than a line does not count. */
function overlap(tail: string, text: string): number {
  const at = tail.length === EDGE ? text.indexOf(tail) : -1;
  if (at >= 0) return at + EDGE;
  for (let start = tail.indexOf("\n") + 1; start > 0 && start < tail.length; start = tail.indexOf("\n", start) + 1) {
    if (text.startsWith(tail.slice(start))) return tail.length - start;
  }
  return 0;
}
