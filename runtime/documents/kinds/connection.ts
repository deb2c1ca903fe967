import type * as z from "zod";
import { type Place, connectionValues, field } from "../../definitions/index.js";
import { checkValues } from "../attribute-values.js";
import type { Kind } from "../kind.js";
import { entriesOf, setEntry, textAt } from "../tree.js";
import { checkNamed, header } from "./header.js";

const { count, keys, optional, text } = field;

export const connectionDocumentSchema = keys({
  ...header("connection"),
  plugin: text.min(1).describe("The name of the plug-in that it is for."),
  values: optional(connectionValues, "The plug-in's connection attributes."),
  maxCalls: optional(count(1), "The most calls that a host has under way on it at once."),
});

const WAYS = ["env", "file"];

export const connectionKind: Kind<z.output<typeof connectionDocumentSchema>> = {
  name: "connection",
  noun: "connection",
  schema: connectionDocumentSchema,
  setter: { key: "values", group: "connection", boundTo: ["plugin", "values"] },

  read(place) {
    for (const [name, at] of valuesOf(place)) {
      const [way, ...others] = at.entries();
      if (!(at.node.value instanceof Map) || (way && others.length === 0 && WAYS.includes(way[0]))) continue;
      // Its keys are not quoted: this can be a password that starts with a brace.
      at.lacks(`"${name}" must be text, or have either "env" or "file"`, {
        fix: "Put text that starts with { in quotes.",
      });
      const { node } = place.at("values");
      setEntry(node, name, undefined);
      node.removed = new Map(node.removed).set(name, at.node);
    }
    return checkNamed(place, connectionDocumentSchema);
  },

  references: ({ plugin }) => [{ kind: "plugin", name: plugin, path: ["plugin"] }],

  check(document, world) {
    for (const [, at] of valuesOf(document.place)) if (at.node.value instanceof Map) checkIndirect(at, world.offline);
    const plugin = world.plugin(document.definition?.plugin);
    if (plugin) checkValues(document, plugin, { isKnown: ({ value }) => !(value instanceof Map), complete: true });
  },

  hostReads: (place) =>
    valuesOf(place).flatMap(([, { node }]) =>
      WAYS.filter((way) => entriesOf(node).has(way)).map((way) => ({ kind: way, name: textAt(node, way) ?? "" })),
    ),
};

function valuesOf(place: Place): [string, Place][] {
  return entriesOf(place.node).has("values") ? place.at("values").entries() : [];
}

const LONGEST_SOURCE = 1000;

function checkIndirect(place: Place, offline: boolean): void {
  const [env, file] = [textAt(place.node, "env"), textAt(place.node, "file")];
  if (env === undefined && file === undefined) place.lacks('"env" or "file" has no value');
  if (env !== undefined && !(/^[A-Za-z_]\w*$/.test(env) && env.length <= LONGEST_SOURCE)) {
    place.at("env").error("this cannot be the name of an environment variable", { fix: "Use letters, digits and _." });
  }
  if (file !== undefined && !(/^(?:\/|[A-Za-z]:[\\/]|\\\\)\P{Cc}+$/u.test(file) && file.length <= LONGEST_SOURCE)) {
    // `jobwright run` reads it from beside the connection's file.
    place.at("file")[offline ? "warn" : "error"]('on a host, "file" must be an absolute path');
  }
}
