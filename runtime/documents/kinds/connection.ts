import type * as z from "zod";
import { type Place, connectionValues, field } from "../../definitions/index.js";
import { checkValues } from "../attribute-values.js";
import { checkIndirect, dropOtherMaps, indirectReads } from "../indirect.js";
import type { Kind } from "../kind.js";
import { entriesOf } from "../tree.js";
import { checkNamed, header } from "./header.js";

const { count, keys, optional, text } = field;

export const connectionDocumentSchema = keys({
  ...header("connection"),
  plugin: text.min(1).describe("The name of the plug-in that it is for."),
  values: optional(connectionValues, "The plug-in's connection attributes."),
  maxCalls: optional(count(1), "The most calls that a host has under way on it at once."),
});

export const connectionKind: Kind<z.output<typeof connectionDocumentSchema>> = {
  name: "connection",
  noun: "connection",
  schema: connectionDocumentSchema,
  setter: { key: "values", group: "connection", boundTo: ["plugin", "values"] },

  read(place) {
    dropOtherMaps(place.at("values"), valuesOf(place));
    return checkNamed(place, connectionDocumentSchema);
  },

  references: ({ plugin }) => [{ kind: "plugin", name: plugin, path: ["plugin"] }],

  check(document, world) {
    checkIndirect(valuesOf(document.place), world.offline);
    const plugin = world.plugin(document.definition?.plugin);
    if (plugin) checkValues(document, plugin, { isKnown: ({ value }) => !(value instanceof Map), complete: true });
  },

  hostReads: (place) => indirectReads(valuesOf(place)),
};

function valuesOf(place: Place): [string, Place][] {
  return entriesOf(place.node).has("values") ? place.at("values").entries() : [];
}
