// Finds a part of a plug-in again after edits.
import { isMap } from "../../runtime/definitions/index.js";
import { mapOf } from "../draft/data.js";
import type { Data, Path } from "../text/index.js";

/** Where the part at `path` of `from` is in `to`. Undefined if it is gone, or cannot be told from others. */
export function follow(path: Path, from: Data | undefined, to: Data | undefined): Path | undefined {
  const [key, ...rest] = path;
  if (from === undefined || to === undefined) return undefined;
  if (key === undefined || from === to) return path;
  if (typeof key === "string") {
    const below = follow(rest, memberOf(from, key), memberOf(to, key));
    return below && [key, ...below];
  }
  if (!Array.isArray(from) || !Array.isArray(to)) return undefined;
  const index = alignmentOf(from, to)[key];
  if (index === undefined) return undefined;
  const below = follow(rest, from[key], to[index]);
  return below && [index, ...below];
}

export function isSame(a: Data | undefined, b: Data | undefined): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  if (!isMap(a) || !isMap(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(memberOf(a, key), memberOf(b, key)));
}

function memberOf(data: Data | undefined, key: string): Data | undefined {
  return Object.hasOwn(mapOf(data), key) ? mapOf(data)[key] : undefined;
}

type Alignment = readonly (number | undefined)[];
const alignments = new WeakMap<object, WeakMap<object, Alignment>>();

function alignmentOf(from: readonly Data[], to: readonly Data[]): Alignment {
  const known = alignments.get(from) ?? new WeakMap<object, Alignment>();
  const alignment = known.get(to) ?? align(from, to);
  alignments.set(from, known.set(to, alignment));
  return alignment;
}

/** From the surest sign that two items are one, to the weakest. */
const SIGNS: readonly ((a: Data | undefined, b: Data | undefined) => boolean)[] = [
  isSame,
  ...[["name"], ["command", "rest", "soap"], ["when"], ["keep"]].map(
    (keys) => (a: Data | undefined, b: Data | undefined) =>
      keys.some((key) => memberOf(a, key) !== undefined && isSame(memberOf(a, key), memberOf(b, key))),
  ),
];

/** For each item of `from`, its index in `to`. */
function align(from: readonly Data[], to: readonly Data[]): Alignment {
  const found: (number | undefined)[] = from.map(() => undefined);
  let [start, fromEnd, toEnd] = [0, from.length, to.length];
  for (; start < fromEnd && start < toEnd && isSame(from[start], to[start]); start++) found[start] = start;
  while (start < fromEnd && start < toEnd && isSame(from[fromEnd - 1], to[toEnd - 1])) found[--fromEnd] = --toEnd;
  const left = new Set([...from.keys()].slice(start, fromEnd));
  const free = new Set([...to.keys()].slice(start, toEnd));
  const isLoneEdit = left.size === 1 && free.size === 1;
  for (const fits of SIGNS) {
    for (const index of left) {
      const [other, ...more] = [...free].filter((each) => fits(from[index], to[each]));
      if (other === undefined || more.length > 0) continue;
      if ([...left].some((rival) => rival !== index && fits(from[rival], to[other]))) continue;
      found[index] = other;
      left.delete(index);
      free.delete(other);
    }
  }
  // With another name as well as another call, it is another step.
  if (isLoneEdit && isSame(memberOf(from[start], "name"), memberOf(to[start], "name"))) found[start] = start;
  return found;
}
