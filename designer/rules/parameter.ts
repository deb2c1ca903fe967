// Renaming a kept parameter as its name is typed.
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import { mapOf } from "../draft/data.js";
import { type Sources, renameName, usesOf } from "../names/index.js";
import type { Data, YamlText } from "../text/index.js";

/**
 * The plug-in with the parameter renamed everywhere. Undefined where only its own name should change: something else
 * defines the old name too, or the new one.
 */
export function withUsesRenamed(doc: YamlText, files: Sources["files"], from: string, to: string): Sources | undefined {
  const { attributes, connection } = mapOf(doc.data);
  const isAttribute = [attributes, connection].some((section) => Object.hasOwn(mapOf(section), from));
  if (isAttribute || timesKept(doc.data, from) !== 1) return undefined;
  const isUsed = usesOf(doc, from).length > 0 || Object.values(files).some((text) => text.includes(from));
  try {
    return isUsed ? renameName({ text: doc.text, files }, from, to) : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** By a rule's `keep`, or that of `save` or `auth`. */
function timesKept(data: Data | undefined, name: string): number {
  if (typeof data !== "object" || data === null) return 0;
  const keep = isMap(data) ? data.keep : undefined;
  const here = keep === name || Object.hasOwn(mapOf(keep), name);
  return Object.entries(data)
    .filter(([key]) => key !== "json" && key !== "args")
    .reduce((sum, [, child]) => sum + timesKept(child, name), Number(here));
}
