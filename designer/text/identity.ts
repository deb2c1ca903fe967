// Views skip what has not changed by comparing objects, so a value that is read again takes its former object.
import type { Part } from "./part.js";
import { type Value, listOf, mapOf } from "./value.js";

/** `fresh`, in which all that equals a part of `old` is that very part. */
export function share(old: Value | undefined, fresh: Value): Value {
  if (!old || isSame(old, fresh)) return old ?? fresh;
  if (old.items && fresh.items) {
    const { items } = old;
    const origins = align(items, fresh.items, isSame);
    return listOf(fresh.items.map((item, index) => share(items[origins[index] ?? -1], item)));
  }
  if (!old.entries || !fresh.entries) return fresh;
  const renamed = [...old.entries].filter(([key]) => !fresh.entries?.has(key));
  return mapOf(
    Array.from(fresh.entries, ([key, value]) => [key, share(old.entries?.get(key) ?? renamed.shift()?.[1], value)]),
  );
}

/** `part` holding `value`, which equals its own. */
export function holding(part: Part, value: Value | undefined): Part {
  if (!value || part.value === value) return part;
  const parts = part.parts.map((child, index) =>
    child.merges
      ? child
      : holding(child, child.key === undefined ? value.items?.[index] : value.entries?.get(child.key)),
  );
  return { ...part, value, parts };
}

function isSame(a: Value, b: Value | undefined): boolean {
  if (a === b) return true;
  if (a.size !== b?.size || a.count !== b.count) return false;
  if (a.items)
    return a.items.length === b.items?.length && a.items.every((item, index) => isSame(item, b.items?.[index]));
  if (!a.entries) return a.data === b.data && a.literal === b.literal;
  const others = [...(b.entries ?? [])];
  return (
    a.entries.size === b.entries?.size &&
    [...a.entries].every(([key, value], index) => key === others[index]?.[0] && isSame(value, others[index][1]))
  );
}

/** For each new item, the index of the old one that it was: an equal one, else the one that stood in its place. */
export function align(
  olds: readonly Value[],
  news: readonly Value[],
  equals: (old: Value, fresh: Value) => boolean,
): (number | undefined)[] {
  const origins = new Array<number | undefined>(news.length).fill(undefined);
  let [start, oldEnd, newEnd] = [0, olds.length, news.length];
  for (const test of [Object.is, equals]) {
    const match = (oldIndex: number, newIndex: number): boolean => {
      const [old, fresh] = [olds[oldIndex], news[newIndex]];
      return start < oldEnd && start < newEnd && !!old && !!fresh && test(old, fresh);
    };
    while (match(start, start)) origins[start] = start++;
    while (match(oldEnd - 1, newEnd - 1)) origins[--newEnd] = --oldEnd;
  }
  const unused = new Set<number>();
  const byContent = new Map<string, number[]>();
  for (let index = oldEnd - 1; index >= start; index--) {
    const content = JSON.stringify(olds[index]?.data);
    if (!byContent.get(content)?.push(index)) byContent.set(content, [index]);
    unused.add(index);
  }
  for (let index = start; index < newEnd; index++) {
    origins[index] = byContent.get(JSON.stringify(news[index]?.data))?.pop();
    unused.delete(origins[index] ?? -1);
  }
  for (let index = start, next = start; index < newEnd; index++) {
    if (origins[index] === undefined && unused.delete(next)) origins[index] = next;
    next = (origins[index] ?? next - 1) + 1;
  }
  return origins;
}
