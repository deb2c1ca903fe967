import { evaluate, holds, type Lookup } from "./evaluate.js";
import type { Path, Segment, Selector, Slice } from "./path.js";
import { siblingHolder, type Place } from "./place.js";
import { isContainer, isObject, JsonNumber, scalarText, sizeOf, type JsonValue } from "./value.js";
import { children, containers } from "./walk.js";

const LENGTH_MEMBER: Selector = { kind: "key", key: "length" };

/** Follows paths in one document. What it finds includes nulls. */
export class Search implements Lookup {
  readonly #root: Place;
  /** What the `$` paths in expressions found. It is the same for every item, so it is looked up once. */
  #rooted: Map<Path, JsonValue[]> | undefined;

  constructor(root: Place) {
    this.#root = root;
  }

  find(path: Path, from: Place): Place[] {
    return this.#follow(path.segments, path.isRelative ? this.#relatedStart(path, from) : this.#root);
  }

  values(path: Path, item: Place): JsonValue[] {
    const from = (start: Place): JsonValue[] => this.#follow(path.segments, start).map(({ value }) => value);
    if (path.isRelative) return from(item);
    this.#rooted ??= new Map();
    const values = this.#rooted.get(path) ?? from(this.#root);
    this.#rooted.set(path, values);
    return values;
  }

  /** A child, else a sibling. A child that is null is still a child: no other element's value stands in for it. */
  #relatedStart({ segments: [first] }: Path, from: Place): Place {
    const holder = siblingHolder(from);
    if (first === undefined || holder === undefined || !namesChildren(first)) return from;
    const selector = first.kind === "length" ? LENGTH_MEMBER : first;
    const has = (place: Place): boolean => this.#select(selector, place).length > 0;
    return !has(from) && has(holder) ? holder : from;
  }

  #follow(segments: readonly Segment[], start: Place): Place[] {
    let places = [start];
    for (const segment of segments) places = this.#step(segment, places);
    return places;
  }

  #step(segment: Segment, places: readonly Place[]): Place[] {
    if (segment.kind === "parent") return [...new Set(places.flatMap(({ parent }) => parent ?? []))];
    if (segment.kind === "name") return places.flatMap(nameOf);
    const selector = segment.kind === "descendants" ? segment.selector : segment;
    const found: Place[] = [];
    for (const parent of segment.kind === "descendants" ? descend(places) : places) {
      for (const place of this.#select(selector, parent)) found.push(place);
    }
    return found;
  }

  #select(selector: Selector, parent: Place): Place[] {
    switch (selector.kind) {
      case "key":
        return child(parent, selector.key);
      case "length":
        return isObject(parent.value) ? child(parent, "length") : size(parent);
      case "size":
        return size(parent);
      case "wildcard":
        return children(parent);
      case "slice":
        return slice(parent, selector);
      case "filter":
        return children(parent).filter((item) => holds(selector.condition, item, this));
      case "computed":
        return evaluate(selector.key, parent, this).flatMap((key) => computedChild(parent, scalarText(key)));
      case "union":
        return selector.selectors.flatMap((each) => this.#select(each, parent));
    }
  }
}

function namesChildren(segment: Segment): segment is Selector {
  const { kind } = segment;
  return kind !== "descendants" && kind !== "size" && kind !== "parent" && kind !== "name";
}

/** Every container in `places` or below, once: `..a..b` would otherwise multiply its work at each level. */
function descend(places: readonly Place[]): Iterable<Place> {
  const found = new Map<JsonValue, Place>();
  const below = new Map<JsonValue, Place>();
  for (const start of places) {
    if (found.has(start.value)) continue;
    for (const container of containers(start.value)) {
      const parent = below.get(container) ?? start;
      found.set(container, parent);
      const note = (value: JsonValue, key: string | number): void => {
        if (isContainer(value) && !below.has(value)) below.set(value, { value, parent, key });
      };
      if (Array.isArray(container)) container.forEach(note);
      else for (const name in container) note(container[name] ?? null, name);
    }
  }
  return found.values();
}

function child(parent: Place, key: string): Place[] {
  const { value: container } = parent;
  if (Array.isArray(container)) return /^-?\d+$/.test(key) ? item(parent, container, Number(key)) : [];
  const value = isObject(container) ? container[key] : undefined;
  return value === undefined ? [] : [{ value, parent, key }];
}

function item(parent: Place, list: readonly JsonValue[], index: number): Place[] {
  const key = index < 0 ? list.length + index : index;
  const value = list[key];
  return value === undefined ? [] : [{ value, parent, key }];
}

/** A computed index does not count from the end: `[(@.length-3)]` must miss in a list of two. */
function computedChild(parent: Place, key: string | undefined): Place[] {
  return key === undefined || (Array.isArray(parent.value) && key.startsWith("-")) ? [] : child(parent, key);
}

/** The name hangs below what it names, so a related path from `$.jobs.*~` reads that job's members. */
function nameOf(parent: Place): Place[] {
  const { key } = parent;
  return key === undefined ? [] : [{ value: typeof key === "number" ? new JsonNumber(String(key)) : key, parent }];
}

function size(parent: Place): Place[] {
  const value = sizeOf(parent.value);
  return value === undefined ? [] : [{ value, parent }];
}

function slice(parent: Place, { start, end, step }: Slice): Place[] {
  const list = parent.value;
  if (step === 0 || !Array.isArray(list)) return [];
  // Going backwards, the bounds lie between the last item and the place before the first.
  const [low, high] = step > 0 ? [0, list.length] : [-1, list.length - 1];
  const bound = (index: number): number => Math.min(Math.max(index < 0 ? list.length + index : index, low), high);
  const stop = bound(end ?? step * Infinity);
  const found: Place[] = [];
  for (let key = bound(start ?? -step * Infinity); step > 0 ? key < stop : key > stop; key += step) {
    found.push({ value: list[key] ?? null, parent, key });
  }
  return found;
}
