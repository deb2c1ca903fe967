import { Refusal } from "../../definitions/index.js";
import type { Piece } from "../../expressions/index.js";
import type { Element } from "../hit.js";
import { JsonElement } from "./element.js";
import { parsePath } from "./parse-path.js";
import { parseJson } from "./parse.js";
import { withStandIns } from "../scanner.js";
import { isObject, toText, type JsonValue } from "./value.js";

export { jsonLeaves, sameJson } from "./layout.js";

/** The root of a JSON reply. */
export function readJson(text: string): Element {
  return new JsonElement({ value: parseJson(text) });
}

/** Refuses a path that is wrong whatever values are inserted into it. */
export function checkJsonPath(path: readonly Piece[]): void {
  parsePath(withStandIns(path, "1"));
}

export function isJson(text: string): boolean {
  return tryParse(text) !== undefined;
}

/** The members of a JSON object, each as text; undefined if `text` is no JSON object. */
export function jsonMembers(text: string): Map<string, string> | undefined {
  const value = tryParse(text);
  if (value === undefined || !isObject(value)) return undefined;
  return new Map(Object.entries(value).map(([name, member]) => [name, toText(member)]));
}

/** The items of a JSON list, each as text; undefined if `text` is no JSON list. */
export function jsonItems(text: string): string[] | undefined {
  const value = tryParse(text);
  return Array.isArray(value) ? value.map(toText) : undefined;
}

function tryParse(text: string): JsonValue | undefined {
  // A reply may start with a byte-order mark, but a text that is passed on as JSON may not.
  if (text.startsWith("\ufeff")) return undefined;
  try {
    return parseJson(text);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
