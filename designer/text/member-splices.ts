// The splices that add, remove and move the members of a map or list that has some.
import type { Span } from "../../runtime/definitions/index.js";
import { extentOf, hasCommentsBetween, isLined } from "./extent.js";
import type { Incoming } from "./incoming.js";
import { jsonOf } from "./json-writer.js";
import {
  type Splice,
  beforeBlanks,
  columnOf,
  deletion,
  hanging,
  indentationAt,
  insertion,
  lineEnd,
  linesOf,
  past,
  pastBlanks,
  pastComments,
  startsLine,
} from "./lines.js";
import { Misread, type Site, childAt } from "./part.js";
import { entryLines, flowEntry, render, standsApart } from "./render.js";
import { doubleQuoted } from "./scalar.js";
import type { Style } from "./style.js";

/** `key` is the index itself in a list. */
export function adding(
  text: string,
  parent: Site,
  index: number,
  key: string | number,
  incoming: Incoming,
  style: Style,
): Splice {
  if (!isLined(text, parent)) return addingInFlow(text, parent, index, key, incoming, style);
  const neighbour = childAt(parent, Math.max(0, index - 1));
  const column = columnOf(text, neighbour.start);
  const path = [...parent.path, key];
  const member = parent.part.flow
    ? `${flowMember(key, incoming, style)},`
    : hanging(entryLines(key, render(incoming, { path, column, style })), column);
  const isApart = !style.cautious && isSpaced(text, parent, index, standsApart(path, incoming));
  const gap = `${isApart ? "\n\n" : "\n"}${" ".repeat(column)}`;
  const { start, end } = extentOf(text, neighbour);
  return index === 0 ? insertion(start, member + gap) : insertion(end, gap + member);
}

/** Whether a blank line goes with a new member: as with its neighbours, or as is `usual` if they do not tell. */
function isSpaced(text: string, parent: Site, index: number, usual: boolean): boolean {
  const { parts } = parent.part;
  const followsBlank = (at: number): boolean => {
    const { start } = extentOf(text, childAt(parent, at));
    return lineBreaks(text, beforeBlanks(text, start), start) > 1;
  };
  if (!parent.parent && parent.part.form === "map") {
    const sections = parts.flatMap(({ value }, at) => (at > 0 && value.depth > 0 ? [at] : []));
    return usual && (sections.length === 0 || sections.some(followsBlank));
  }
  return parts.length > 1 ? followsBlank(Math.min(Math.max(index, 1), parts.length - 1)) : usual;
}

function lineBreaks(text: string, start: number, end: number): number {
  return linesOf(text.slice(start, end)).length - 1;
}

function addingInFlow(
  text: string,
  parent: Site,
  index: number,
  key: string | number,
  incoming: Incoming,
  style: Style,
): Splice {
  if (parent.part.parts.length === 0) return insertion(parent.from + 1, flowMember(key, incoming, style));
  const { start, end } = childAt(parent, Math.max(0, index - 1));
  const margin = startsLine(text, start) ? indentationAt(text, start) : undefined;
  const member = flowMember(key, incoming, style, margin);
  const comma = margin === undefined ? ", " : `,\n${margin}`;
  return index === 0 ? insertion(start, member + comma) : insertion(end, comma + member);
}

/** `margin` is its indentation, if it starts a line. */
function flowMember(key: string | number, incoming: Incoming, style: Style, margin?: string): string {
  if (style.json) {
    const value = jsonOf(incoming, margin === undefined ? "" : style.jsonIndent, margin);
    return typeof key === "number" ? value : `${doubleQuoted(key)}: ${value}`;
  }
  const member = flowEntry(key, incoming);
  if (member === undefined) throw new Misread();
  return member;
}

export function removing(text: string, parent: Site, index: number): Splice[] {
  if (!isLined(text, parent)) return removingInFlow(text, parent, index);
  const { parts, flow, form } = parent.part;
  const site = childAt(parent, index);
  const { start, end } = extentOf(text, site);
  const [before, after] = [beforeBlanks(text, start), pastBlanks(text, end)];
  // Blanks at the end of the line before may be part of a block's text.
  const upward = deletion(Math.min(start, lineEnd(text, before)), end);
  if (parts.length === 1 && !flow) {
    const empty = form === "map" ? "{}" : "[]";
    if (!parent.parent) return [form === "map" ? deletion(start, after) : { start, end, text: empty }];
    if (!startsLine(text, start)) return [{ start, end, text: empty }];
    return [insertion(past(/([ \t]+[&!]\S*)*/y, text, parent.lead), ` ${empty}`), upward];
  }
  if (index === parts.length - 1) return [upward];
  // Of the blank lines before and after it, the more stay.
  const isWiderBefore = lineBreaks(text, before, start) > lineBreaks(text, end, after);
  const isAligned = columnOf(text, after) === columnOf(text, start);
  return [index === 0 || (isWiderBefore && isAligned) ? deletion(start, after) : upward];
}

function removingInFlow(text: string, parent: Site, index: number): Splice[] {
  const { start, end } = childAt(parent, index);
  const count = parent.part.parts.length;
  if (hasCommentsBetween(text, parent)) {
    const comma = pastComments(text, end);
    return [{ start, end, text: " " }, ...(text[comma] === "," ? [{ start: comma, end: comma + 1, text: " " }] : [])];
  }
  if (count === 1) return [deletion(parent.from + 1, parent.end - 1)];
  return [
    index < count - 1
      ? deletion(start, childAt(parent, index + 1).start)
      : deletion(childAt(parent, index - 1).end, end),
  ];
}

/** The members change places, and what lies between them stays. */
export function moving(text: string, parent: Site, from: number, to: number): Splice[] {
  const lined = isLined(text, parent);
  const slots = Array.from({ length: Math.abs(to - from) + 1 }, (_, offset): Span => {
    const site = childAt(parent, Math.min(from, to) + offset);
    return lined ? extentOf(text, site) : site;
  });
  return slots.map(({ start, end }, index) => {
    const source = slots.at((index + (from < to ? 1 : -1)) % slots.length);
    return { start, end, text: text.slice(source?.start, source?.end) };
  });
}
