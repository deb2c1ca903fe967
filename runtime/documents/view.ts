// A stored revision as users see it.
import { kindNamed } from "./kinds/index.js";
import { renderJson, renderYaml } from "./render.js";
import { holdsSecret, isAmong, masked, valuesOf } from "./secrets.js";
import type { Content } from "./shelf.js";
import { setEntry, treeOf } from "./tree.js";

/** Its comments go too, since they may tell of what is left out. */
export function withoutVariables(content: Content): Content {
  const node = treeOf(JSON.parse(content.json));
  setEntry(node, "variables", undefined);
  return { json: renderJson(node) };
}

/** `secrets` names the attributes to mask. */
export function viewOf(
  kind: string,
  content: Content,
  secrets: readonly string[],
  format: "json" | "yaml",
  mask?: (name: string) => string,
): string {
  const setter = kindNamed(kind)?.setter;
  const ready = format === "json" ? content.json : content.text;
  if (ready !== undefined && (!setter || secrets.length === 0)) return ready;
  const node = treeOf(JSON.parse(content.json));
  const hides =
    setter && [...valuesOf(node, setter)].some(([name, value]) => isAmong(name, secrets) && holdsSecret(value));
  if (ready !== undefined && !hides) return ready;
  return (format === "json" ? renderJson : renderYaml)(hides ? masked(node, setter, secrets, mask) : node);
}
