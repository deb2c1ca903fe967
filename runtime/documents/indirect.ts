// Values that can be `{env}` or `{file}`: the host reads them when they are needed, and does not store them.
import type { Place } from "../definitions/index.js";
import type { Key } from "./names.js";
import { entriesOf, setEntry, textAt } from "./tree.js";

const WAYS = ["env", "file"];
const LONGEST_SOURCE = 1000;

/** Reports each of the values that is some other map, and takes it out of `section`. */
export function dropOtherMaps(section: Place, values: readonly [string, Place][]): void {
  for (const [name, at] of values) {
    const [way, ...others] = at.entries();
    if (!(at.node.value instanceof Map) || (way && others.length === 0 && WAYS.includes(way[0]))) continue;
    // Its keys are not quoted: this can be a password that starts with a brace.
    at.lacks(`"${name}" must be text, or have either "env" or "file"`, {
      fix: "Put text that starts with { in quotes.",
    });
    const { node } = section;
    setEntry(node, name, undefined);
    node.removed = new Map(node.removed).set(name, at.node);
  }
}

export function checkIndirect(values: readonly [string, Place][], offline: boolean): void {
  for (const [, place] of values.filter(([, { node }]) => node.value instanceof Map)) {
    const [env, file] = [textAt(place.node, "env"), textAt(place.node, "file")];
    if (env === undefined && file === undefined) place.lacks('"env" or "file" has no value');
    if (env !== undefined && !(/^[A-Za-z_]\w*$/.test(env) && env.length <= LONGEST_SOURCE)) {
      const fix = "Use letters, digits and _.";
      place.at("env").error("this cannot be the name of an environment variable", { fix });
    }
    if (file !== undefined && !(/^(?:\/|[A-Za-z]:[\\/]|\\\\)\P{Cc}+$/u.test(file) && file.length <= LONGEST_SOURCE)) {
      // `jobwright run` reads it from beside the connection's file.
      place.at("file")[offline ? "warn" : "error"]('on a host, "file" must be an absolute path');
    }
  }
}

export function indirectReads(values: readonly [string, Place][]): Key[] {
  return values.flatMap(([, { node }]) =>
    WAYS.filter((way) => entriesOf(node).has(way)).map((way) => ({ kind: way, name: textAt(node, way) ?? "" })),
  );
}
