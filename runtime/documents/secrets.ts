// A secret goes out as a mask, and a mask that comes back stands for the stored secret. That must not let anyone send a
// secret that they do not know to a place of their choice, so it holds only while all that the secret is bound to stays.
import { type Place, type TreeNode, toData } from "../definitions/index.js";
import { MASK } from "../expressions/index.js";
import type { Plugin } from "../pipeline/index.js";
import type { Member, Setter } from "./kind.js";
import { entriesOf, setEntry, treeOf } from "./tree.js";

/** Attributes are found in any letter case. */
export function isAmong(name: string, names: readonly string[]): boolean {
  return names.some((other) => other.toLowerCase() === name.toLowerCase());
}

export function secretsOf(plugin: Plugin | undefined): string[] {
  return [...(plugin?.attributes.values() ?? [])].filter(({ secret }) => secret).map(({ name }) => name);
}

/** The map that holds the values. */
function sectionOf(document: TreeNode, setter: Setter): TreeNode | undefined {
  return "key" in setter ? entriesOf(document).get(setter.key) : document;
}

export function valuesOf(document: TreeNode, setter: Setter): ReadonlyMap<string, TreeNode> {
  return entriesOf(sectionOf(document, setter));
}

/** The names that a document can set, and those that are secret now. Undefined if its plug-in is not known. */
export function settableBy(setter: Setter, plugin: Plugin | undefined): Settable | undefined {
  if (setter.group === "account") return { names: setter.secrets, secrets: setter.secrets };
  if (!plugin) return undefined;
  const own = [...plugin.attributes.values()].filter(({ group }) => group === setter.group);
  return { names: own.map(({ name }) => name), secrets: secretsOf(plugin) };
}

interface Settable {
  readonly names: readonly string[];
  readonly secrets: readonly string[];
}

/** `{env}` and `{file}` only say where a secret is, and empty text is none. */
export function holdsSecret({ value }: TreeNode): boolean {
  return value !== null && value !== "" && !(value instanceof Map);
}

export function isSame(one: TreeNode | undefined, other: TreeNode | undefined): boolean {
  const spell = (node: TreeNode | undefined): string => {
    if (!(node?.value instanceof Map)) return JSON.stringify(node ? toData(node) : null);
    const entries = [...node.value].filter(([, { value }]) => value !== null);
    return entries.length === 0 ? "null" : JSON.stringify(entries.map(([key, child]) => [key, spell(child)]).sort());
  };
  return spell(one) === spell(other);
}

/** The document as it is shown. `mask` gives what stands for each secret. */
export function masked(
  document: TreeNode,
  setter: Setter,
  secrets: readonly string[],
  mask: (name: string) => string = () => MASK,
): TreeNode {
  const section = sectionOf(document, setter);
  if (!(section?.value instanceof Map)) return document;
  const shown = Array.from(
    section.value,
    ([name, node]) => [name, isAmong(name, secrets) && holdsSecret(node) ? treeOf(mask(name)) : node] as const,
  );
  const hidden = { ...section, value: new Map(shown) };
  return "key" in setter ? { ...document, value: new Map(entriesOf(document)).set(setter.key, hidden) } : hidden;
}

export interface Earlier {
  readonly node: TreeNode;
  /** The names under which it is masked. */
  readonly secrets: readonly string[];
}

/** Puts the stored secrets in the place of those that are masked or left out, and settles `document.secrets`. */
export function keepSecrets(
  document: Member,
  setter: Setter,
  { names: attributes, secrets: current }: Settable,
  earlier: Earlier | undefined,
  offline: boolean,
): void {
  const { place } = document;
  const written = valuesOf(place.node, setter);
  const stored = earlier ? valuesOf(earlier.node, setter) : new Map<string, TreeNode>();
  const placeOf = (name: string): Place => ("key" in setter ? place.at(setter.key, name) : place.at(name));
  const spelt = (name: string): string =>
    written.has(name) ? name : ([...written.keys()].find((key) => isAmong(key, [name])) ?? name);

  const wereSecret = new Map(
    [...stored].filter(([name]) => isAmong(name, earlier?.secrets ?? [])).map(([name, node]) => [spelt(name), node]),
  );
  const kept = new Map(
    [...wereSecret].filter(([name, node]) => {
      const value = written.get(name)?.value ?? null;
      return (
        isAmong(name, attributes) && node.value !== null && node.value !== "" && (value === null || value === MASK)
      );
    }),
  );
  for (const [name, { value }] of written) {
    if (value !== MASK || kept.has(name) || !isAmong(name, current) || offline) continue;
    placeOf(name).error(`"${name}" is masked, but no value of it is stored`, { fix: "Write the secret itself." });
  }

  const places = [...kept.keys()].map((name) => [name, placeOf(name)] as const);
  if (kept.size > 0) {
    const section = { ...(sectionOf(place.node, setter) ?? place.node), value: new Map(written) };
    for (const [name, node] of kept) {
      const at = written.get(name) ?? section;
      section.value.set(name, { ...treeOf(toData(node), at), key: at.key, plain: node.plain });
    }
    if ("key" in setter) setEntry(place.node, setter.key, section);
    else place.node.value = section.value;
  }
  const values = valuesOf(place.node, setter);
  // What was secret stays so for as long as it has that value, whatever the plug-in comes to say.
  document.secrets = [...values]
    .filter(([name, node]) => isAmong(name, current) || (wereSecret.has(name) && isSame(node, wereSecret.get(name))))
    .map(([name]) => name);

  const changed = setter.boundTo.find(
    (key) => !isSame(entriesOf(place.node).get(key), entriesOf(earlier?.node).get(key)),
  );
  for (const [name, at] of changed === undefined ? [] : places) {
    at.error(`"${name}" must be given again, because "${changed ?? ""}" changes`, {
      fix: `A stored secret is kept only while that stays the same. To remove it, write ${name}: "".`,
    });
  }
}
