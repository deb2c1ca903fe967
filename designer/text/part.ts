import type { Scalar } from "yaml";
import type { Path } from "./path.js";
import { type Value, indexOf, listOf, mapOf } from "./value.js";

/**
 * An entry of a map, an item of a list or the whole document, as it is written. Its offsets count from its own start,
 * which is its key or its dash, so a change elsewhere leaves it as it is.
 */
export interface Part {
  readonly key?: string;
  /** It is a `<<` entry. */
  readonly merges: boolean;
  readonly keyStart: number;
  readonly keyEnd: number;
  /** Just past the colon or the dash. */
  readonly lead: number;
  /** The value, without its anchor, its tag and the comments around it. */
  readonly from: number;
  readonly end: number;
  readonly form: Scalar.Type | "alias" | "map" | "list";
  readonly flow: boolean;
  readonly anchor?: string;
  readonly alias?: string;
  readonly tagged: boolean;
  readonly parts: readonly Part[];
  readonly offsets: readonly number[];
  readonly value: Value;
}

/** A text that the engine can read. */
export interface Parsed {
  readonly text: string;
  readonly root: Part;
  /** The engine takes it for JSON, and so reads `null` as no value. */
  readonly json: boolean;
  /** It has rare syntax, such as `? key` or a tag, and is always read as a whole. */
  readonly exotic: boolean;
}

/** A part with its place in one text. */
export interface Site {
  readonly part: Part;
  readonly parent?: Site;
  readonly index: number;
  readonly path: Path;
  readonly start: number;
  readonly lead: number;
  readonly from: number;
  readonly end: number;
}

/** A text, or what an edit made of one, does not read as it should. */
export class Misread extends Error {}

function siteOf(part: Part, start: number, index: number, parent?: Site): Site {
  const path = parent ? [...parent.path, part.key ?? index] : [];
  return { part, parent, index, path, start, lead: start + part.lead, from: start + part.from, end: start + part.end };
}

export function rootOf({ root }: Parsed): Site {
  return siteOf(root, 0, 0);
}

export function childAt(parent: Site, index: number): Site {
  const part = parent.part.parts[index];
  if (!part) throw new Misread();
  return siteOf(part, parent.start + (parent.part.offsets[index] ?? 0), index, parent);
}

export function childrenAt(parent: Site): Site[] {
  return parent.part.parts.map((_, index) => childAt(parent, index));
}

/** `site` and all within it, in the order written. */
export function sitesIn(site: Site): Site[] {
  return [site, ...childrenAt(site).flatMap(sitesIn)];
}

/** Undefined also for a child that comes from an alias or a merge. */
export function childNamed(parent: Site, key: string | number): Site | undefined {
  const { form, parts } = parent.part;
  const index = form === "map" ? parts.findIndex((part) => part.key === String(key) && !part.merges) : indexOf(key);
  return parts[index] && childAt(parent, index);
}

/** The site of `path`, or of its nearest ancestor that is written. */
export function nearestSite(parsed: Parsed, path: Path): Site {
  let site = rootOf(parsed);
  for (const key of path) {
    const child = childNamed(site, key);
    if (!child) break;
    site = child;
  }
  return site;
}

/** The same site after an edit that moved neither it nor an ancestor among their siblings. */
export function again(parsed: Parsed, { parent, index }: Site): Site {
  return parent ? childAt(again(parsed, parent), index) : rootOf(parsed);
}

export function isCollection({ form }: Part): boolean {
  return form === "map" || form === "list";
}

export function isBlockCollection(part: Part): boolean {
  return isCollection(part) && !part.flow;
}

export function isBlockScalar({ form }: Part): boolean {
  return form === "BLOCK_LITERAL" || form === "BLOCK_FOLDED";
}

export function valueOfParts(form: Part["form"], parts: readonly Part[]): Value {
  if (form === "list") return listOf(parts.map(({ value }) => value));
  const entries = new Map<string, Value>();
  const own = new Set<string>();
  for (const { key = "", merges, value } of parts) {
    if (merges) {
      for (const [name, inherited] of mergedFrom(value)) entries.set(name, entries.get(name) ?? inherited);
    } else {
      if (key === "__proto__" || own.has(key)) throw new Misread();
      own.add(key);
      entries.set(key, value);
    }
  }
  return mapOf(entries);
}

export function mergedFrom({ entries, items }: Value): [string, Value][] {
  if (items) return items.flatMap(mergedFrom);
  if (!entries) throw new Misread();
  return [...entries];
}
