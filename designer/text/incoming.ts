import { Refusal, decodeFile } from "../../runtime/definitions/index.js";
import { readJson } from "./json-reader.js";
import { parse } from "./parse.js";
import type { Parsed } from "./part.js";
import type { Path } from "./path.js";
import { NULL, type Value, listOf, mapOf, scalarOf } from "./value.js";
import { JsonText, Verbatim, type Written } from "./written.js";

/** A value that is to be written. */
export interface Incoming extends Value {
  /** What counts. By default a scalar's text and its JSON type both do, and a map's order does not. */
  readonly compare?: "text" | "literal" | "order";
  /** How its author wrote it. */
  readonly source?: Parsed;
  readonly entries?: ReadonlyMap<string, Incoming>;
  readonly items?: readonly Incoming[];
}

/** `written` as the value at `path`. `json`: the document is JSON. */
export function incomingOf(written: Written, path: Path, json: boolean): Incoming {
  if (written === null) return NULL;
  if (written instanceof JsonText) return readJson(written.json);
  if (written instanceof Verbatim) {
    const source = parse(decodeFile(written.yaml), json);
    if (!source) throw new Refusal("the text to insert is not valid YAML or JSON");
    return source.root.from === source.root.end ? NULL : { ...source.root.value, source };
  }
  if (typeof written !== "object") {
    const scalar = scalarOf(String(written), typeof written !== "string");
    return path.includes("json") ? scalar : { ...scalar, compare: "text" };
  }
  if (isList(written)) return listOf(written.map((item, index) => incomingOf(item, [...path, index], json)));
  return mapOf(
    Object.entries(written).flatMap(([key, item]) =>
      item === undefined ? [] : [[checkedKey(key), incomingOf(item, [...path, key], json)] as const],
    ),
  );
}

function isList(written: Written): written is readonly Written[] {
  return Array.isArray(written);
}

export function checkedKey(key: string): string {
  if (key === "__proto__") throw new Refusal('"__proto__" cannot be a key');
  return key;
}

/** Whether `value` already says what `incoming` does. */
export function fits(value: Value | undefined, incoming: Incoming): boolean {
  if (!value || value === incoming) return !!value;
  const { items, entries, compare } = incoming;
  if (items)
    return items.length === value.items?.length && items.every((item, index) => fits(value.items?.[index], item));
  if (entries) {
    const order = compare === "order" ? [...(value.entries?.keys() ?? [])] : undefined;
    return (
      entries.size === value.entries?.size &&
      [...entries].every(
        ([key, entry], index) => (!order || order[index] === key) && fits(value.entries?.get(key), entry),
      )
    );
  }
  return (
    (compare === "literal" || value.data === incoming.data) &&
    (compare === "text" || value.literal === incoming.literal)
  );
}

export function hasSource({ source, entries, items }: Incoming): boolean {
  return !!source || [...(entries?.values() ?? items ?? [])].some(hasSource);
}
