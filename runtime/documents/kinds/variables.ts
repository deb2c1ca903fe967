import type * as z from "zod";
import { field } from "../../definitions/index.js";
import { checkVariables, variablesField } from "../../scheduler/index.js";
import type { Kind, Member } from "../kind.js";
import { folderOf } from "../names.js";
import { checkNamed, header } from "./header.js";

export const variablesSchema = field.keys({
  ...header("variables"),
  values: variablesField.describe("For the jobs in this document's folder and below. They can hold expressions."),
});
type Definition = z.output<typeof variablesSchema>;

/** The first document of a folder to set each variable. */
const owners = new WeakMap<readonly Member[], Map<string, Member>>();

export const variablesKind: Kind<Definition> = {
  name: "variables",
  noun: "set of variables",
  schema: variablesSchema,
  hasNeighbours: true,

  read(place) {
    const definition = checkNamed(place, variablesSchema);
    if (definition) checkVariables(definition.values, place.at("values"));
    return definition;
  },

  check(document, world) {
    const ownerOf = ownersAmong(world.neighbours(document));
    const folder = folderOf(document.name);
    for (const name of Object.keys(document.definition?.values ?? {})) {
      const owner = ownerOf.get(name);
      if (!owner || owner.name === document.name) continue;
      const level = folder === "" ? "all runs" : `the folder "${folder}"`;
      document.place
        .at("values", name)
        .key.error(`"${name}" is already set for ${level}, by "${owner.name}"`, { fix: "Keep one." });
    }
  },
};

function ownersAmong(neighbours: readonly Member<Definition>[]): Map<string, Member> {
  let found = owners.get(neighbours);
  if (found) return found;
  owners.set(neighbours, (found = new Map<string, Member>()));
  for (const member of neighbours) {
    for (const name of Object.keys(member.definition?.values ?? {})) if (!found.has(name)) found.set(name, member);
  }
  return found;
}
