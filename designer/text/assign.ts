// Sets a value with the fewest edits, so that the comments in what is alike stay.
import { copyOf } from "./copy.js";
import { addEntry, addItem, checkIndex, entriesAt, move, moved, remove, rename, replace } from "./edits.js";
import { align } from "./identity.js";
import { type Incoming, checkedKey, fits, hasSource } from "./incoming.js";
import type { Parsed } from "./part.js";
import type { Path } from "./path.js";
import { type Value, indexOf, listOf, mapOf, valueAt } from "./value.js";

export function assign(parsed: Parsed, path: Path, incoming: Incoming): Parsed {
  const old = valueAt(parsed.root.value, path);
  if (!old) return create(parsed, path, incoming);
  if (fits(old, incoming) && (!hasSource(incoming) || incoming.source?.text === copyOf(parsed, path))) return parsed;
  if (!incoming.source && old.count > 1) {
    if (old.entries && incoming.entries) return assignEntries(parsed, path, old.entries, incoming);
    if (old.items && incoming.items) return assignItems(parsed, path, old.items, incoming.items);
  }
  return replace(parsed, path, incoming);
}

function create(parsed: Parsed, path: Path, incoming: Incoming): Parsed {
  const [above, key = ""] = [path.slice(0, -1), path.at(-1)];
  const parent = valueAt(parsed.root.value, above);
  const isBlank = above.length === 0 && parent?.count === 1;
  if (parent?.entries && !isBlank) return addEntry(parsed, above, String(key), incoming);
  if (parent?.items && indexOf(key) >= 0) return addItem(parsed, above, indexOf(key), incoming);
  if (typeof key === "number") checkIndex(above, key, 1);
  const whole = typeof key === "number" ? listOf([incoming]) : mapOf([[checkedKey(key), incoming]]);
  return parent ? replace(parsed, above, whole) : create(parsed, above, whole);
}

function assignEntries(start: Parsed, path: Path, olds: ReadonlyMap<string, Value>, incoming: Incoming): Parsed {
  let parsed = start;
  const news = [...(incoming.entries ?? [])];
  const oldKeys = [...olds.keys()];
  const gone = new Set(oldKeys.filter((key) => !incoming.entries?.has(key)));
  const placeOf = (key?: string): number => entriesAt(parsed, path).findIndex(([other]) => other === key);
  const renamed = new Set<string>();
  for (const [index, [key, value]] of news.entries()) {
    const former = oldKeys[index];
    if (olds.has(key) || former === undefined || !gone.has(former) || !fits(olds.get(former), value)) continue;
    parsed = rename(parsed, path, former, key);
    gone.delete(former);
    renamed.add(key);
  }
  // One stays until the new ones are there, or a block would turn into `{}` on the way.
  const last = gone.size === olds.size ? oldKeys.at(-1) : undefined;
  for (const key of gone) if (key !== last) parsed = remove(parsed, path, key);
  for (const [index, [key, value]] of news.entries()) {
    if (olds.has(key) || renamed.has(key)) parsed = assign(parsed, [...path, key], value);
    else parsed = addEntry(parsed, path, key, value, placeOf(news[index - 1]?.[0]) + 1);
  }
  if (last !== undefined) parsed = remove(parsed, path, last);
  if (incoming.compare !== "order") return parsed;
  return arrange(
    parsed,
    path,
    entriesAt(parsed, path).map(([key]) => key),
    news.map(([key]) => key),
  );
}

function assignItems(start: Parsed, path: Path, olds: readonly Value[], news: readonly Incoming[]): Parsed {
  let parsed = start;
  const origins = align(olds, news, fits);
  const kept = origins.filter((origin) => origin !== undefined);
  const isKept = new Set(kept);
  for (let index = olds.length - 1; index >= 0; index--) if (!isKept.has(index)) parsed = remove(parsed, path, index);
  parsed = arrange(
    parsed,
    path,
    kept.toSorted((a, b) => a - b),
    kept,
  );
  for (const [index, item] of news.entries()) {
    parsed = origins[index] === undefined ? addItem(parsed, path, index, item) : assign(parsed, [...path, index], item);
  }
  return parsed;
}

/** Moves members from the order that they have into the one `wanted`. */
function arrange<T>(start: Parsed, path: Path, present: readonly T[], wanted: readonly T[]): Parsed {
  let [parsed, order] = [start, present];
  for (const [to, member] of wanted.entries()) {
    const from = order.indexOf(member, to);
    if (from !== to) [parsed, order] = [move(parsed, path, from, to), moved(order, from, to)];
  }
  return parsed;
}
