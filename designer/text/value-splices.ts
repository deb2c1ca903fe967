// The splices that give a part another value or another key.
import { extentOf } from "./extent.js";
import type { Incoming } from "./incoming.js";
import { jsonOf } from "./json-writer.js";
import {
  type Splice,
  columnOf,
  hanging,
  indentationAt,
  insertion,
  lineEnd,
  linesOf,
  pastBlanks,
  startsLine,
} from "./lines.js";
import { Misread, type Part, type Site, childrenAt, isBlockCollection, isBlockScalar } from "./part.js";
import { type Rendered, commentsIn, flowText, nested, render } from "./render.js";
import { doubleQuoted, keyText } from "./scalar.js";
import type { Style } from "./style.js";
import { literalOf } from "./value.js";

export function replacing(text: string, site: Site, incoming: Incoming, style: Style): Splice[] {
  const { part, parent, path } = site;
  if (style.json) return [inLine(site, jsonText(text, site, incoming, style))];
  if (!parent) return replacingRoot(text, site, incoming, style);
  if (parent.part.flow) {
    const source = flowText(incoming, part);
    if (source === undefined || (source === "" && part.key === undefined)) throw new Misread();
    return [inLine(site, source)];
  }
  const column = columnOf(text, site.start);
  const content = isBlockScalar(part) ? pastBlanks(text, lineEnd(text, site.from)) : site.end;
  const blockIndent =
    content < site.end ? Math.max(1, columnOf(text, content) - column - leadingBlanks(part.value.data)) : undefined;
  const rendered = render(incoming, { path, column, style, old: part, blockIndent });
  const isLine =
    rendered.body.length === 0 && !rendered.above?.length && !(part.key === undefined && incoming.count > 1);
  if (isLine && !isBlockCollection(part) && !isBlockScalar(part)) return [inLine(site, rendered.head)];
  return inBlock(text, site, rendered, incoming.count > 1);
}

function leadingBlanks(data: unknown): number {
  return typeof data === "string" ? (/^\n*( *)/.exec(data)?.[1]?.length ?? 0) : 0;
}

function jsonText(text: string, site: Site, incoming: Incoming, style: Style): string {
  const { data, compare } = incoming;
  const wasBare = typeof site.part.value.data === "string" && site.part.value.literal !== undefined;
  if (wasBare && compare === "text" && typeof data === "string" && data !== "null" && literalOf(data) === data)
    return data;
  const indent = !site.parent || startsLine(text, site.start) ? style.jsonIndent : "";
  return jsonOf(incoming, indent, indentationAt(text, site.parent ? site.start : site.from));
}

/** Puts `source` where the value is. An anchor stays with it. */
function inLine(site: Site, source: string): Splice {
  const { part, lead, from, end } = site;
  if (from > lead && source !== "" && !part.tagged) return { start: from, end, text: source };
  if (!site.parent) return { start: from, end, text: source };
  const isBare = part.key === undefined && lead === site.start;
  return { start: lead, end, text: colonFor(site) + (source === "" || isBare ? source : ` ${source}`) };
}

/** In `{ a, b }` the keys have none. */
function colonFor({ part }: Site): string {
  return part.key !== undefined && part.lead === part.keyEnd ? ":" : "";
}

/** Replaces the lines of a value. Its anchor and the comment on the line of its key stay there. */
function inBlock(text: string, site: Site, rendered: Rendered, hasMembers: boolean): Splice[] {
  const { part, start, lead, from, end } = site;
  const { above = [], head, body } = anchored(rendered, part, hasMembers);
  const column = columnOf(text, start);
  const commentAfter = (at: number): string => /[ \t]+#.*/s.exec(text.slice(at, lineEnd(text, at)))?.[0] ?? "";
  const onKeyLine = lineEnd(text, lead) < from ? commentAfter(lead) : "";
  const comment = onKeyLine + (isBlockCollection(part) ? "" : commentAfter(isBlockScalar(part) ? from : end));
  const first = (head && ` ${head}`) + (head.endsWith(comment.trim()) ? "" : comment);
  const present = above.length > 0 ? commentsIn(text.slice(extentOf(text, site).start, start)) : [];
  return [
    insertion(start, above.map((line) => (present.includes(line) ? "" : `${line}\n${" ".repeat(column)}`)).join("")),
    { start: lead, end: lineEnd(text, end), text: hanging([first, ...body], column) },
  ];
}

function anchored(rendered: Rendered, { anchor, key }: Part, hasMembers: boolean): Rendered {
  const { head, body } = rendered;
  // The engine refuses an anchor without a value.
  if (anchor === undefined || (head === "" && body.length === 0)) return rendered;
  // Before the first key of an item, it would be the anchor of that key.
  if (key === undefined && hasMembers) return { ...rendered, head: `&${anchor}`, body: [`  ${head}`, ...body] };
  return { ...rendered, head: `&${anchor}${head && ` ${head}`}` };
}

function replacingRoot(text: string, { from, end }: Site, incoming: Incoming, style: Style): Splice[] {
  const { above = [], head, body } = render(incoming, { path: [], column: 0, style });
  // `{}` would be taken for a JSON file.
  const lines = incoming.entries?.size === 0 ? [] : [...above, head, ...body];
  if (from < end) return [{ start: from, end: lineEnd(text, end), text: hanging(lines, columnOf(text, from)) }];
  return [insertion(end, (columnOf(text, end) > 0 ? "\n" : "") + lines.map((line) => `${line}\n`).join(""))];
}

/** Turns a map or list in brackets on one line into a block. Its members stay as they are written. */
export function unfolding(text: string, site: Site, style: Style): Splice[] {
  const lines = childrenAt(site).flatMap(({ part, start, lead, end }) => {
    const source = text.slice(lead, end).trim();
    const key = part.key === undefined ? "-" : `${text.slice(start, start + part.keyEnd)}:`;
    return linesOf(source ? `${key} ${source}` : key);
  });
  return inBlock(text, site, nested(lines, site.part.form === "list", { path: site.path, column: 0, style }), true);
}

export function renaming(text: string, { part, parent, start }: Site, key: string, style: Style): Splice {
  const span = { start: start + part.keyStart, end: start + part.keyEnd };
  if (style.json) return { ...span, text: doubleQuoted(key) };
  const isExplicit = text[start] === "?" && part.keyStart > 0;
  const old = { source: text.slice(span.start, span.end), text: part.key ?? "" };
  const source = keyText(key, isExplicit || !!parent?.part.flow, old);
  return { ...span, text: source.replace("\n", () => `\n${" ".repeat(columnOf(text, start))}`) };
}
