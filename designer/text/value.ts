import { DEFAULT_LIMITS, type Data, valueLimit } from "../../runtime/definitions/index.js";
import type { Path } from "./path.js";

/** What a text means once its aliases and merges are written out. Unlike `Data`, it knows key order and JSON types. */
export interface Value {
  readonly data: Data;
  /** What a JSON body makes of a scalar that it does not take for a string. */
  readonly literal?: string;
  readonly entries?: ReadonlyMap<string, Value>;
  readonly items?: readonly Value[];
  /** For the engine's limits: characters, keys and values, and levels. */
  readonly size: number;
  readonly count: number;
  readonly depth: number;
}

export const NULL: Value = { data: null, literal: "null", size: 0, count: 1, depth: 0 };

export function literalOf(plainText: string): string | undefined {
  if (/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(plainText)) return plainText;
  if (/^([tT]rue|TRUE|[fF]alse|FALSE)$/.test(plainText)) return plainText.toLowerCase();
  return /^([nN]ull|NULL|~)$/.test(plainText) ? "null" : undefined;
}

export function scalarOf(text: string, isPlain: boolean): Value {
  return { data: text, literal: isPlain ? literalOf(text) : undefined, size: text.length, count: 1, depth: 0 };
}

export function listOf(items: readonly Value[]): Value {
  return { data: items.map(({ data }) => data), items, ...measure(items) };
}

export function mapOf(pairs: Iterable<readonly [string, Value]>): Value {
  const entries = new Map(pairs);
  const data: Record<string, Data> = {};
  for (const [key, value] of entries) data[key] = value.data;
  const { size, count, depth } = measure(entries.values());
  return { data, entries, size, count: count + entries.size, depth };
}

function measure(children: Iterable<Value>): Pick<Value, "size" | "count" | "depth"> {
  let [size, count, depth] = [0, 1, 0];
  for (const child of children) {
    size += child.size;
    count += child.count;
    depth = Math.max(depth, child.depth);
  }
  return { size, count, depth: depth + 1 };
}

export function isWithinLimits({ size, count, depth }: Value): boolean {
  return size <= DEFAULT_LIMITS.document && count <= valueLimit(DEFAULT_LIMITS) && depth <= DEFAULT_LIMITS.nesting;
}

export function childrenOf({ entries, items = [] }: Value): (readonly [string | number, Value])[] {
  return [...(entries ?? items.entries())];
}

/** NaN for a key that cannot be an index. */
export function indexOf(key: string | number): number {
  return /^\d+$/.test(String(key)) ? Number(key) : NaN;
}

export function valueAt(root: Value | undefined, path: Path): Value | undefined {
  return path.reduce((value, key) => value?.entries?.get(String(key)) ?? value?.items?.[indexOf(key)], root);
}

/** `root` with the value at `path`, which exists, replaced. */
export function withValueAt(root: Value, [key, ...rest]: Path, value: Value): Value {
  const child = key === undefined ? undefined : valueAt(root, [key]);
  if (key === undefined || !child) return value;
  const changed = withValueAt(child, rest, value);
  return root.items
    ? listOf(root.items.with(Number(key), changed))
    : mapOf(new Map(root.entries).set(String(key), changed));
}
