import { compare } from "./compare.js";
import type { Condition, Operand, Path, Segment, Selector, Slice } from "./path.js";
import { isContainer, isObject, JsonNumber, toText, type JsonValue } from "./value.js";
import { children, childrenWhere, containers } from "./walk.js";

/** A value and the way to it. */
export interface Place {
  readonly value: JsonValue;
  readonly parent?: Place;
}

const LENGTH_MEMBER: Selector = { kind: "key", key: "length" };

/** Follows paths in one document. What it finds includes nulls. */
export class Search {
  readonly #root: Place;
  /** What the `$` paths in filters found. It is the same for every item, so it is looked up once. */
  #rooted: Map<Path, JsonValue[]> | undefined;

  constructor(root: Place) {
    this.#root = root;
  }

  find(path: Path, from: Place): Place[] {
    return this.#follow(path.segments, path.isRelative ? this.#relatedStart(path, from) : this.#root);
  }

  /** A child, else a sibling. A child that is null is still a child: no other element's value stands in for it. */
  #relatedStart({ segments: [first] }: Path, from: Place): Place {
    const holder = siblingHolder(from);
    if (first === undefined || holder === undefined || first.kind === "descendants" || first.kind === "size")
      return from;
    const selector = first.kind === "length" ? LENGTH_MEMBER : first;
    const has = (place: Place): boolean => this.#select(selector, place.value).length > 0;
    return !has(from) && has(holder) ? holder : from;
  }

  #follow(segments: readonly Segment[], start: Place): Place[] {
    let places = [start];
    for (const segment of segments) {
      const selector = segment.kind === "descendants" ? segment.selector : segment;
      const parents = segment.kind === "descendants" ? descend(places) : places;
      places = [];
      for (const parent of parents) {
        for (const value of this.#select(selector, parent.value)) places.push({ value, parent });
      }
    }
    return places;
  }

  #select(selector: Selector, value: JsonValue): JsonValue[] {
    switch (selector.kind) {
      case "key":
        return child(value, selector.key);
      case "length":
        return isObject(value) ? child(value, "length") : size(value);
      case "size":
        return size(value);
      case "wildcard":
        return children(value);
      case "slice":
        return Array.isArray(value) ? slice(value, selector) : [];
      case "filter":
        return childrenWhere(value, (item) => this.#holds(selector.condition, item));
      case "union":
        return selector.selectors.flatMap((each) => this.#select(each, value));
    }
  }

  #holds(condition: Condition, item: JsonValue): boolean {
    switch (condition.kind) {
      case "any":
        return condition.conditions.some((each) => this.#holds(each, item));
      case "all":
        return condition.conditions.every((each) => this.#holds(each, item));
      case "not":
        return !this.#holds(condition.condition, item);
      case "exists":
        return this.#values(condition.operand, item).some((value) => value !== null);
      case "matches":
        return this.#values(condition.operand, item).some(
          (value) => value !== null && !isContainer(value) && condition.pattern.test(toText(value)),
        );
      case "compare": {
        const rights = this.#values(condition.right, item);
        return this.#values(condition.left, item).some((left) =>
          rights.some((right) => compare(left, condition.operator, right)),
        );
      }
    }
  }

  #values(operand: Operand, item: JsonValue): JsonValue[] {
    if ("literal" in operand) return [operand.literal];
    const from = (start: Place): JsonValue[] => this.#follow(operand.segments, start).map(({ value }) => value);
    if (operand.isRelative) return from({ value: item });
    this.#rooted ??= new Map();
    const values = this.#rooted.get(operand) ?? from(this.#root);
    this.#rooted.set(operand, values);
    return values;
  }
}

/** The object whose members are the siblings of `place`: its parent or, for a scalar, the one that holds its list. */
function siblingHolder(place: Place): Place | undefined {
  let holder = place.parent;
  while (holder !== undefined && !isObject(holder.value)) {
    if (isContainer(place.value)) return undefined;
    holder = holder.parent;
  }
  return holder;
}

/** Every container in `places` or below, once: `..a..b` would otherwise multiply its work at each level. */
function descend(places: readonly Place[]): Iterable<Place> {
  const found = new Map<JsonValue, Place>();
  const parents = new Map<JsonValue, Place | undefined>();
  for (const start of places) {
    if (found.has(start.value)) continue;
    parents.set(start.value, start.parent);
    for (const value of containers(start.value)) {
      const place = { value, parent: parents.get(value) };
      found.set(value, place);
      for (const member of Object.values(value)) if (isContainer(member)) parents.set(member, place);
    }
  }
  return found.values();
}

function child(value: JsonValue, key: string): JsonValue[] {
  let found: JsonValue | undefined;
  if (Array.isArray(value)) found = /^-?\d+$/.test(key) ? value.at(Number(key)) : undefined;
  else if (isObject(value)) found = value[key];
  return found === undefined ? [] : [found];
}

function size(value: JsonValue): JsonValue[] {
  if (typeof value === "string") return [new JsonNumber(String(Array.from(value).length))];
  if (!isContainer(value)) return [];
  return [new JsonNumber(String((Array.isArray(value) ? value : Object.keys(value)).length))];
}

function slice(list: readonly JsonValue[], { start, end, step }: Slice): JsonValue[] {
  if (step === 0) return [];
  // Item i of a list is item -1 - i of the reversed list, whether i counts from the start or from the end.
  const mirror = (index: number | undefined): number | undefined => (index === undefined ? undefined : -1 - index);
  const range = step > 0 ? list.slice(start, end) : list.toReversed().slice(mirror(start), mirror(end));
  return range.filter((_, index) => index % step === 0);
}
