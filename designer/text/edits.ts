// The edits by path. Each says what its result must mean, and how to get there.
import { Refusal } from "../../runtime/definitions/index.js";
import { type Incoming, checkedKey } from "./incoming.js";
import type { Parsed } from "./part.js";
import type { Path } from "./path.js";
import { safely } from "./safety-net.js";
import { type Value, indexOf, listOf, mapOf, valueAt } from "./value.js";

export function replace(parsed: Parsed, path: Path, incoming: Incoming): Parsed {
  return safely(parsed, { path, result: incoming, make: (splicer) => splicer.replace(splicer.own(path), incoming) });
}

/** `otherwise` is the index for a key that no schema knows. */
export function addEntry(parsed: Parsed, path: Path, key: string, incoming: Incoming, otherwise?: number): Parsed {
  const result = mapOf([...entriesAt(parsed, path), [checkedKey(key), incoming]]);
  return safely(parsed, {
    path,
    result,
    member: key,
    make: (splicer) => splicer.add(splicer.open(path), key, incoming, otherwise),
  });
}

export function addItem(parsed: Parsed, path: Path, index: number, incoming: Incoming): Parsed {
  const items = valueAt(parsed.root.value, path)?.items ?? [];
  checkIndex(path, index, items.length + 1);
  const result = listOf(items.toSpliced(index, 0, incoming));
  return safely(parsed, {
    path,
    result,
    member: items.length,
    make: (splicer) => splicer.add(splicer.open(path), index, incoming),
  });
}

export function remove(parsed: Parsed, path: Path, member: string | number): Parsed {
  const { items } = valueAt(parsed.root.value, path) ?? {};
  const result = items
    ? listOf(items.toSpliced(indexOf(member), 1))
    : mapOf(entriesAt(parsed, path).filter(([key]) => key !== String(member)));
  return safely(parsed, {
    path,
    result,
    member,
    make(splicer) {
      const parent = splicer.unmerge(splicer.open(path), String(member));
      splicer.remove(parent, splicer.own([...path, member]).index);
    },
  });
}

export function move(parsed: Parsed, path: Path, from: number, to: number): Parsed {
  const { items } = valueAt(parsed.root.value, path) ?? {};
  const entries = entriesAt(parsed, path);
  for (const index of [from, to]) checkIndex(path, index, (items ?? entries).length);
  if (from === to) return parsed;
  if (items) {
    const result = listOf(moved(items, from, to));
    return safely(parsed, {
      path,
      result,
      member: from,
      make: (splicer) => splicer.move(splicer.open(path), from, to),
    });
  }
  return safely(parsed, {
    path,
    result: { ...mapOf(moved(entries, from, to)), compare: "order" },
    member: entries[from]?.[0],
    make(splicer) {
      const map = splicer.open(path);
      if (map.part.parts.some(({ merges }) => merges)) {
        splicer.unmerge(map);
        // A key that overrode a merged one had its place in the order from the merge.
        for (const [index, [key]] of entries.entries()) splicer.move(map, splicer.own([...path, key]).index, index);
      }
      splicer.move(map, from, to);
    },
  });
}

export function rename(parsed: Parsed, path: Path, from: string, to: string): Parsed {
  const entries = entriesAt(parsed, path);
  if (entries.some(([key]) => key === to))
    throw new Refusal(`there is already a key "${to}"`, { fix: "Choose another." });
  checkedKey(to);
  return safely(parsed, {
    path,
    result: mapOf(entries.map(([key, value]) => [key === from ? to : key, value])),
    member: from,
    make(splicer) {
      splicer.unmerge(splicer.open(path), from);
      splicer.rename(splicer.own([...path, from]), to);
    },
  });
}

export function moved<T>(list: readonly T[], from: number, to: number): T[] {
  return list.toSpliced(from, 1).toSpliced(to, 0, ...list.slice(from, from + 1));
}

export function entriesAt(parsed: Parsed, path: Path): [string, Value][] {
  return [...(valueAt(parsed.root.value, path)?.entries ?? [])];
}

export function checkIndex(path: Path, index: number, count: number): void {
  if (!Number.isInteger(index) || index < 0 || index >= count) {
    throw new Refusal(`${path.join(".") || "the file"} has no place ${index + 1}`);
  }
}
