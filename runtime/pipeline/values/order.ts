import { placeholdersOf } from "../../expressions/index.js";
import type { Attribute } from "../plugin.js";

/** Filling in a value recurses along the chain. */
const LONGEST_CHAIN = 100;

/** The names that an attribute's own texts hold. */
export function namesUsedBy(attribute: Attribute): string[] {
  const { whenEmpty = [], prefix = [], suffix = [], checked, unchecked } = attribute;
  return [...attribute.default, whenEmpty, prefix, suffix, checked, unchecked]
    .flatMap(placeholdersOf)
    .flatMap(({ space, name }) => (space === "job" ? name : []));
}

/** The attributes, each after those that its own texts name. A circle, or too long a chain, goes to `onFault`. */
export function inOrderOfUse(
  attributes: ReadonlyMap<string, Attribute>,
  onFault: (name: string, message: string) => void = () => undefined,
): Attribute[] {
  const depths = new Map<Attribute, number>();
  const visit = (name: string, trail: readonly string[]): number => {
    const attribute = attributes.get(name);
    if (!attribute) return 0;
    const known = depths.get(attribute);
    if (known !== undefined) return known;
    if (trail.includes(name)) {
      onFault(
        name,
        `these attributes are made from one another: ${[...trail.slice(trail.indexOf(name)), name].join(" → ")}`,
      );
      return 0;
    }
    if (trail.length > LONGEST_CHAIN) return Infinity;
    const depth = 1 + namesUsedBy(attribute).reduce((most, used) => Math.max(most, visit(used, [...trail, name])), 0);
    depths.set(attribute, depth);
    return depth;
  };
  const tooDeep = [...attributes.keys()].find((name) => visit(name, []) > LONGEST_CHAIN);
  if (tooDeep !== undefined)
    onFault(tooDeep, `"${tooDeep}" is made from a chain of more than ${LONGEST_CHAIN} attributes`);
  return [...depths.keys()];
}
