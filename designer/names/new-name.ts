import { isName } from "../../runtime/definitions/index.js";
import { RESERVED_NAMES } from "../../runtime/pipeline/index.js";
import { at, keysOf } from "../draft/data.js";
import type { Data } from "../text/index.js";
import { parametersOf } from "./parameters.js";

/** Why `name` cannot be given to an attribute or a parameter, as a sentence. `former` is the name that it replaces. */
export function faultInNewName(plugin: Data | undefined, name: string, former?: string): string | undefined {
  if (name === "") return "Enter a name.";
  if (name === "__proto__" || RESERVED_NAMES.includes(name.toLowerCase())) return `"${name}" is a reserved name.`;
  if (!isName(name)) return "A name holds only letters, digits, _ and -, and no blanks.";
  const owners = {
    "a connection attribute": keysOf(at(plugin, "connection")),
    "a job attribute": keysOf(at(plugin, "attributes")),
    "a runtime parameter": parametersOf(plugin),
  };
  for (const [owner, names] of Object.entries(owners)) {
    const taken = names.find((other) => other !== former && other.toLowerCase() === name.toLowerCase());
    if (taken !== undefined) return `There is already ${owner} called "${taken}".`;
  }
  return undefined;
}
