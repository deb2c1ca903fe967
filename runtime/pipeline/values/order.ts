import { placeholdersOf } from "../../expressions/index.js";
import type { Attribute } from "../plugin.js";

/** The attributes, each after those that its own texts name. A circle of names is handed to `onCycle`. */
export function inOrderOfUse(
  attributes: ReadonlyMap<string, Attribute>,
  onCycle: (names: readonly string[]) => void = () => undefined,
): Attribute[] {
  const ordered = new Set<Attribute>();
  const visit = (attribute: Attribute | undefined, trail: readonly string[]): void => {
    if (!attribute || ordered.has(attribute)) return;
    const { name, whenEmpty = [], prefix = [], suffix = [], checked, unchecked } = attribute;
    if (trail.includes(name)) return onCycle([...trail.slice(trail.indexOf(name)), name]);
    for (const used of [...attribute.default, whenEmpty, prefix, suffix, checked, unchecked].flatMap(placeholdersOf)) {
      if (used.space === "job") visit(attributes.get(used.name), [...trail, name]);
    }
    ordered.add(attribute);
  };
  for (const attribute of attributes.values()) visit(attribute, []);
  return [...ordered];
}
