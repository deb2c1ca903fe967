// The searches that jsonpath-plus makes for us. It only ever sees the two fixed paths below: its parser gives
// meaning to signs inside quoted names, and its cache of paths grows without limit. Its own evaluators are never used.
import { JSONPath } from "jsonpath-plus";
import type { Place } from "./place.js";
import { isContainer, type JsonObject, type JsonValue } from "./value.js";

type Key = string | number;
type Visit = (value: JsonValue, key: Key) => void;

/**
 * The library calls this for each child under a filter, with the sandbox that it was given and the child. It only
 * collects: the library would hand back values without their keys, and turn a filter's Refusal into a plain error.
 */
class Evaluator {
  runInNewContext({ visit, _$_v, _$_property }: { visit: Visit; _$_v: JsonValue; _$_property: Key }): boolean {
    visit(_$_v, _$_property);
    return false;
  }
}

/** The items of a list, or the members of an object. */
export function children(parent: Place): Place[] {
  const found: Place[] = [];
  if (!isContainer(parent.value)) return found;
  const visit: Visit = (value, key) => found.push({ value, parent, key });
  // The library's types call the sandbox a Map, but it is used as a plain object.
  const sandbox = { visit } as unknown as Map<string, unknown>;
  JSONPath({ path: "$[?(visit)]", json: parent.value, sandbox, eval: Evaluator });
  return found;
}

/** `json` and every object and list inside it, each before those that it holds. */
export function containers(json: JsonValue): (JsonValue[] | JsonObject)[] {
  return isContainer(json) ? JSONPath<JsonValue[]>({ path: "$..", json, eval: false }).filter(isContainer) : [];
}
