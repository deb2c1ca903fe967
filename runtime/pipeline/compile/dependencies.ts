import { type DependencyDefinition, type Place, suggest, toList } from "../../definitions/index.js";
import type { Attribute, Dependency } from "../plugin.js";
import { acceptValue } from "../values/accept.js";
import { isDamaged } from "./attributes.js";
import type { Compiler } from "./compiler.js";

export interface DependencyContext {
  readonly attributes: ReadonlyMap<string, Attribute>;
  readonly document: Place;
  readonly compiler: Compiler;
}

export function compileDependency(
  definition: DependencyDefinition,
  place: Place,
  context: DependencyContext,
): Dependency {
  const { when, set } = definition;
  const { attributes, compiler } = context;
  for (const part of ["when", "set"] as const) {
    const entries = place.at(part).entries();
    if (entries.length === 0) place.at(part).lacks(`"${part}" cannot be empty`);
    for (const [name, { key }] of entries) {
      if (!compiler.attributeNames.has(name)) {
        key.error(`"${name}" is not an attribute`, { fix: suggest(name, attributes.keys()) });
      } else if (part === "set" && Object.hasOwn(when, name)) {
        key.error(`"${name}" cannot depend on itself`);
      }
    }
  }
  return {
    when: Object.entries(when).flatMap(([name, written]) => conditions(name, written, place.at("when", name), context)),
    set: new Map(Object.entries(set)),
  };
}

function conditions(
  name: string,
  written: DependencyDefinition["when"][string],
  place: Place,
  { attributes, document }: DependencyContext,
): Dependency["when"] {
  const attribute = attributes.get(name);
  if (!attribute || isDamaged(document.at(attribute.group === "job" ? "attributes" : "connection", name))) return [];
  if (attribute.type !== "select" && attribute.type !== "toggle") {
    place.key.error(`"${name}" is of type ${attribute.type}, but a dependency reads a select or a toggle`);
    return [];
  }
  const choice = typeof written === "string" || Array.isArray(written) ? { equals: written } : written;
  const operators = (["equals", "notEquals"] as const).filter((operator) => toList(choice[operator]).length > 0);
  if (operators.length === 0) place.lacks(`this compares "${name}" with nothing`);
  return operators.map((operator) => ({
    name,
    equals: operator === "equals",
    values: toList(choice[operator]).map((text, index) => {
      const at = place.at(operator).at(index);
      return String(at.attempt(() => acceptValue(attribute, text)));
    }),
  }));
}
