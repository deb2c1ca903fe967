// New YAML, laid out as a person would write it.
import type { Incoming } from "./incoming.js";
import { keyOrder } from "./key-order.js";
import { columnOf, dedented, indented, linesOf } from "./lines.js";
import { type Parsed, type Part, isBlockCollection, isBlockScalar } from "./part.js";
import type { Path } from "./path.js";
import { blockText, canBeBlock, keyText, scalarText } from "./scalar.js";
import type { Style } from "./style.js";
import { childrenOf } from "./value.js";

/** A new map or list is put in brackets if its line is then no longer than this. */
const SHORT_LINE = 90;

/** A value in a block. Its lines are indented from its key or its dash. */
export interface Rendered {
  /** Comments to put above the key or the dash. */
  readonly above?: readonly string[];
  /** What follows the colon or the dash on their line. */
  readonly head: string;
  readonly body: readonly string[];
}

export interface Place {
  /** It ends in a number for an item of a list. */
  readonly path: Path;
  /** Of the key or the dash. */
  readonly column: number;
  readonly style: Style;
  /** What is replaced, and how far the lines of its block are indented. */
  readonly old?: Part;
  readonly blockIndent?: number;
}

export function render(incoming: Incoming, place: Place): Rendered {
  const { path, column, style, old } = place;
  if (incoming.source && !style.cautious) return renderSource(incoming.source, place);
  if (typeof incoming.data === "string" && !style.cautious && canBeBlock(incoming.data)) {
    if (incoming.data.includes("\n") || (old && isBlockScalar(old) && incoming.literal === undefined)) {
      const indent = Math.min(9, place.blockIndent ?? style.mapIndent);
      const { header, lines } = blockText(incoming.data, indent, old?.form === "BLOCK_FOLDED");
      return { head: header, body: indented(lines, indent) };
    }
  }
  if (!incoming.entries && !incoming.items) return { head: scalarText(incoming, false, old), body: [] };
  const flow = prefersFlow(incoming, path) ? flowText(incoming) : undefined;
  if (flow && (incoming.count === 1 || column + String(path.at(-1)).length + flow.length <= SHORT_LINE)) {
    return { head: flow, body: [] };
  }
  const inner = column + (path.length === 0 ? 0 : style.mapIndent);
  const lines = childrenOf(incoming).flatMap(([key, child], index) => [
    ...(index > 0 && standsApart([...path, key], child) && !style.cautious ? [""] : []),
    ...entryLines(key, render(child, { path: [...path, key], column: inner, style })),
  ]);
  return nested(lines, !!incoming.items, place);
}

/** The lines of a block map or list, put under their key or after their dash. */
export function nested(lines: readonly string[], isList: boolean, { path, style }: Place): Rendered {
  const key = path.at(-1);
  if (typeof key === "string") return { head: "", body: indented(lines, isList ? style.listIndent : style.mapIndent) };
  return { head: lines[0] ?? "", body: indented(lines.slice(1), key === undefined ? 0 : 2) };
}

export function entryLines(key: string | number, { above = [], head, body }: Rendered): string[] {
  const lead = typeof key === "number" ? "-" : `${keyText(key, false)}:`;
  return [...above, ...linesOf(head ? `${lead} ${head}` : lead), ...body];
}

/** Blank lines part the sections of a file, its steps and its tests. */
export function standsApart(path: Path, { entries, items }: Incoming): boolean {
  if (path.length === 1) return typeof path[0] === "string" && !!(entries ?? items);
  return path.length === 2 && (path[0] === "steps" || path[0] === "tests") && !!entries;
}

/** Steps, rules and their like grow, so they are blocks from the start. */
function prefersFlow(incoming: Incoming, path: Path): boolean {
  const children = childrenOf(incoming);
  if (children.length === 0) return true;
  if (path.length === 0 || children.some(([, child]) => typeof child.data !== "string" || needsBlock(child)))
    return false;
  if (!incoming.entries) return true;
  return typeof path.at(-1) === "string" && !keyOrder(path, ["rules"]).includes("rules");
}

/** Whether `incoming` would lose something, or be hard to read, between brackets. */
export function needsBlock(incoming: Incoming): boolean {
  if (incoming.source)
    return (
      flowSource(incoming.source) === undefined && (incoming.count > 1 || /[\n#]/.test(incoming.source.text.trim()))
    );
  if (typeof incoming.data === "string") return incoming.data.includes("\n") && canBeBlock(incoming.data);
  if (incoming.items?.some((item) => item.data === null || (item.entries && item.count > 1))) return true;
  return incoming.depth > 2 || childrenOf(incoming).some(([, child]) => needsBlock(child));
}

/** `incoming` on one line, as it can stand between brackets. There, a list cannot hold a null. */
export function flowText(incoming: Incoming, old?: Part): string | undefined {
  const written = incoming.source && flowSource(incoming.source);
  if (written) return written;
  if (!incoming.entries && !incoming.items) return scalarText(incoming, true, old);
  const members = childrenOf(incoming).map(([key, child]) => flowEntry(key, child));
  if (members.includes(undefined)) return undefined;
  return incoming.items ? `[${members.join(", ")}]` : members.length > 0 ? `{ ${members.join(", ")} }` : "{}";
}

export function flowEntry(key: string | number, incoming: Incoming): string | undefined {
  const text = flowText(incoming);
  if (typeof key === "number" || text === undefined) return text || undefined;
  return `${keyText(key, true)}:${text && ` ${text}`}`;
}

function flowSource({ text, root }: Parsed): string | undefined {
  const source = text.slice(root.from, root.end);
  const isClosed = root.flow || root.form.startsWith("QUOTE");
  return isClosed && source === text.trim() && !source.includes("\n") ? source : undefined;
}

function renderSource({ text, root }: Parsed, place: Place): Rendered {
  const above = commentsIn(text.slice(0, root.from));
  const rest = text.slice(root.from, root.end) + text.slice(root.end).trimEnd();
  const [head = "", ...others] = linesOf(rest);
  if (isBlockCollection(root)) {
    const lines = [head, ...dedented(others, columnOf(text, root.from))];
    const isList = root.form === "list";
    return typeof place.path.at(-1) === "string"
      ? nested([...above, ...lines], isList, place)
      : { above, ...nested(lines, isList, place) };
  }
  return {
    above,
    head,
    body: others.some((line) => /^\S/.test(line)) ? indented(others, place.style.mapIndent) : others,
  };
}

/** For a stretch of text that holds no scalar. */
export function commentsIn(gap: string): string[] {
  return gap.match(/(?<!\S)#[^\r\n]*/g) ?? [];
}
