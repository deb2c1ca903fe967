// Reads a changed text by parsing only the entries that the change touches.
//
// A block entry ends where a line starts at its column or further left, so a run of whole entries means the same alone
// as in its document. If the changed run still reads as entries of the same kind at the same column, it takes the place
// of the old one. If not, the entry around it is tried, and at last the whole text. Anchors reach beyond their entry,
// so a change in or around one always reads the whole text.
import type { Span } from "../../runtime/definitions/index.js";
import { holding, share } from "./identity.js";
import { columnOf, lineStart, linesOf, past } from "./lines.js";
import { isJson, parse } from "./parse.js";
import { Misread, type Parsed, type Part, type Site, childAt, rootOf, valueOfParts } from "./part.js";
import { type Value, isWithinLimits } from "./value.js";

/** The span of the old text that was replaced. */
interface Change extends Span {
  readonly old: Parsed;
  readonly text: string;
  readonly growth: number;
}

/** The same as `parse(text)`, but all that has not changed keeps its identity. */
export function reparse(old: Parsed, text: string): Parsed | undefined {
  if (text === old.text) return old;
  const parsed = parseChange(old, text);
  return parsed && sharing(old, parsed);
}

export function sharing(old: Parsed, parsed: Parsed): Parsed {
  return { ...parsed, root: holding(parsed.root, share(old.root.value, parsed.root.value)) };
}

function parseChange(old: Parsed, text: string): Parsed | undefined {
  if (old.exotic || old.json !== isJson(text)) return parse(text);
  try {
    const root = graft(rootOf(old), old.text.length, changeOf(old, text));
    return root && isWithinLimits(root.value) ? { ...old, text, root } : parse(text);
  } catch (error) {
    if (error instanceof Misread) return undefined;
    throw error;
  }
}

/** The ends are matched first, which puts a new section with the one before it, and not with the long `steps`. */
function changeOf(old: Parsed, text: string): Change {
  const before = old.text;
  const shorter = Math.min(before.length, text.length);
  const fromEnd = (whole: string, from: number, to: number): string =>
    whole.slice(whole.length - to, whole.length - from);
  const kept = longest(shorter, (from, to) => fromEnd(before, from, to) === fromEnd(text, from, to));
  const start = longest(shorter - kept, (from, to) => before.slice(from, to) === text.slice(from, to));
  return { old, text, start, end: before.length - kept, growth: text.length - before.length };
}

/** Compares slices, which is many times faster than a character at a time. */
function longest(limit: number, agree: (from: number, to: number) => boolean): number {
  let length = 0;
  for (let step = 4096; step >= 1; step /= 8) {
    while (length + step <= limit && agree(length, length + step)) length += step;
  }
  return length;
}

/** The part at `site` after the change, or undefined if in doubt. Its last entry reaches to `limit`. */
function graft(site: Site, limit: number, change: Change): Part | undefined {
  const { old, text, growth } = change;
  const { parts, offsets, flow, anchor } = site.part;
  // Brackets within a block have rules of indentation, so only those of a file such as JSON are entered.
  if (parts.length === 0 || anchor !== undefined || flow !== old.root.flow) return undefined;
  const startOf = (index: number): number => site.start + (offsets[index] ?? 0);
  const endOf = (index: number): number => {
    if (flow) return startOf(index) + (parts[index]?.end ?? 0);
    return index === parts.length - 1 ? limit : lineStart(old.text, startOf(index + 1));
  };
  const covers = (end: number): boolean =>
    end > change.end || (end === change.end && (flow || end === old.text.length || text[end + growth - 1] === "\n"));

  const first = Math.max(
    0,
    offsets.findLastIndex((offset) => site.start + offset < change.start),
  );
  let last = first;
  while (last < parts.length && !covers(endOf(last))) last++;
  const start = first === 0 && !site.parent && !flow ? 0 : startOf(first);
  if (last === parts.length || change.start < start) return undefined;

  const inner = first === last ? graft(childAt(site, first), endOf(last), change) : undefined;
  const run = inner
    ? { parts: [inner], offsets: [offsets[first] ?? 0] }
    : readRun(site, first, last, { start, end: endOf(last) + growth }, change);
  if (!run) return undefined;
  const newParts = parts.slice(0, first).concat(run.parts, parts.slice(last + 1));
  const newOffsets = offsets.slice(0, first).concat(
    run.offsets,
    offsets.slice(last + 1).map((at) => at + growth),
  );
  return {
    ...site.part,
    parts: newParts,
    offsets: newOffsets,
    from: flow ? site.part.from : (newOffsets[0] ?? 0),
    end: flow ? site.part.end + growth : (newOffsets.at(-1) ?? 0) + (newParts.at(-1)?.end ?? 0),
    value: valueOfParts(site.part.form, newParts),
  };
}

/** What the entries from `first` to `last` have become. They now fill `span` of the new text. */
function readRun(
  site: Site,
  first: number,
  last: number,
  span: Span,
  change: Change,
): Pick<Part, "parts" | "offsets"> | undefined {
  const { form, flow, parts } = site.part;
  const { old, text } = change;
  const entry = childAt(site, first);
  const column = flow ? 0 : columnOf(old.text, entry.start);
  const source = text.slice(span.start, span.end);
  const replaced = parts.slice(first, last + 1).flatMap(partsIn);
  if (/^(---|\.\.\.|%)/m.test(source) || (span.start > 0 && source.includes("\uFEFF"))) return undefined;
  if (replaced.some(({ anchor }) => anchor !== undefined)) return undefined;

  const anchors = new Map<string, Value>(
    replaced.flatMap(({ alias, value }) => (alias === undefined ? [] : [[alias, value]])),
  );
  const [open, close] = flow
    ? form === "map"
      ? ["{", "}"]
      : ["[", "]"]
    : [span.start === 0 ? "" : " ".repeat(column), ""];
  const piece = open + source + close;
  const parsed = parse(piece, old.json, anchors);
  if (!parsed) {
    if (!flow && first === last && change.start > entry.lead && staysInEntry(source, column)) throw new Misread();
    return undefined;
  }
  const { root } = parsed;
  if (parsed.exotic || root.form !== form || root.flow !== flow) return undefined;
  if (partsIn(root).some(({ anchor }) => anchor !== undefined)) return undefined;
  const isInPlace = span.start === 0 ? columnOf(piece, root.from) === column : root.offsets[0] === open.length;
  const isFilled = !flow || (root.offsets.at(-1) ?? 0) + (root.parts.at(-1)?.end ?? 0) === piece.length - 1;
  if (!isInPlace || !isFilled) return undefined;
  return { parts: root.parts, offsets: root.offsets.map((offset) => offset - open.length + span.start - site.start) };
}

/** Whether nothing outside an entry can mend a fault in it. Half-typed text is often faulty, and must be quick too. */
function staysInEntry(source: string, column: number): boolean {
  const isInside = (line: string): boolean => past(/ */y, line, 0) > column || /^ *(#|$)/.test(line);
  return !/(^|[\s,:[{])\*/.test(source) && linesOf(source).slice(1).every(isInside);
}

function partsIn(part: Part): Part[] {
  return [part, ...part.parts.flatMap(partsIn)];
}
