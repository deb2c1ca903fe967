import { listOf, mapOf, textOf } from "../draft/data.js";
import { freeName } from "../draft/free-name.js";
import { faultInNewName } from "../names/index.js";
import type { Data, Path } from "../text/index.js";

/** "Server URL" gives `serverUrl`. */
export function nameFromLabel(label: string): string {
  const words = label.normalize().match(/[\p{L}\p{N}]+/gu) ?? [];
  const name = words
    .map((word) => (word === word.toUpperCase() ? word.toLowerCase() : word))
    .map((word, index) => word.replace(/^./u, (first) => (index === 0 ? first.toLowerCase() : first.toUpperCase())))
    .join("");
  // A change of case can leave a combining mark.
  return name.replace(/[^\p{L}\p{N}]/gu, "") || "attribute";
}

/** Why the attribute `own` cannot be called `name`. It can always keep the name that it has. */
export function faultInRenaming(plugin: Data | undefined, own: string | undefined, name: string): string | undefined {
  return name === own ? undefined : faultInNewName(plugin, name, own);
}

/** `wanted`, with a number if that is taken or reserved. It must be a name in form. */
export function freeAttributeName(plugin: Data | undefined, wanted: string, own?: string): string {
  const stem = wanted.replace(/(?<=\D)\d+$/, "");
  const isTaken = (name: string): boolean => faultInRenaming(plugin, own, name) !== undefined;
  return freeName(wanted, isTaken, (number) => `${stem}${number}`);
}

const PARTS = new Map([
  ["pre", "The step “Before”"],
  ["post", "The step “After”"],
  ["connectionTest", "The connection test"],
  ["show", "Shown parameters"],
]);

/** The parts of the plug-in that these uses lie in, each once. */
export function placesOf(plugin: Data | undefined, uses: readonly Path[]): string[] {
  const places = uses.map(([part = "", key = ""]) => {
    if (part === "steps") {
      const name = textOf(mapOf(listOf(mapOf(plugin).steps)[Number(key)]).name);
      return name ? `The step “${name}”` : `Step ${Number(key) + 1}`;
    }
    if (part === "presets") return `The preset “${key}”`;
    if (part === "dependencies") return `Dependency ${Number(key) + 1}`;
    if (part === "attributes" || part === "connection") return `The attribute “${key}”`;
    return PARTS.get(String(part)) ?? String(part);
  });
  return [...new Set(places)];
}
