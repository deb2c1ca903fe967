// The searches that jsonpath-plus makes for us. It only ever sees the three fixed paths below: its parser gives
// meaning to signs inside quoted names, and its cache of paths grows without limit. Its own evaluators are never used.
import { JSONPath } from "jsonpath-plus";
import { isContainer, type JsonObject, type JsonValue } from "./value.js";

type Accepts = (value: JsonValue) => boolean;

/** The library calls this for each child under a filter, with the sandbox that it was given and the child. */
class Evaluator {
  runInNewContext({ accepts, _$_v }: { accepts: Accepts; _$_v: JsonValue }): boolean {
    return accepts(_$_v);
  }
}

/** The items of a list, or the members of an object. */
export function children(json: JsonValue): JsonValue[] {
  return isContainer(json) ? JSONPath<JsonValue[]>({ path: "$[*]", json, eval: false }) : [];
}

export function childrenWhere(json: JsonValue, accepts: Accepts): JsonValue[] {
  if (!isContainer(json)) return [];
  // The library's types call the sandbox a Map, but it is used as a plain object.
  const sandbox = { accepts } as unknown as Map<string, unknown>;
  return JSONPath<JsonValue[]>({ path: "$[?(accepts)]", json, sandbox, eval: Evaluator });
}

/** `json` and every object and list inside it, each before those that it holds. */
export function containers(json: JsonValue): (JsonValue[] | JsonObject)[] {
  return isContainer(json) ? JSONPath<JsonValue[]>({ path: "$..", json, eval: false }).filter(isContainer) : [];
}
