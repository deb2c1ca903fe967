import { Refusal } from "../../definitions/index.js";
import { mayHoldExpressions, parse } from "./syntax/parse.js";
import type { IsVariable } from "./syntax/references.js";
import type { Part } from "./syntax/tree.js";

const IN_TEMPLATE = /\{\{var\.([^\s|{}]+)/g;

/** The variables that a text names in any way. A name that is put together from other values does not show. */
export function variablesIn(text: string, isVariable: IsVariable): string[] {
  const names = Array.from(text.matchAll(IN_TEMPLATE), ([, name = ""]) => name);
  try {
    if (mayHoldExpressions(text)) names.push(...namesIn(parse(text, isVariable)));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  return [...new Set(names)].filter(isVariable);
}

/** From the narrowest scope to the widest: the job, its folder, everywhere. */
export function scopesOf(name: string): string[] {
  return name.startsWith("\\") ? [name] : [name, `\\\\${name}`, `\\${name}`];
}

function namesIn(parts: readonly Part[]): string[] {
  return parts.flatMap((part) => {
    if (typeof part === "string") return [];
    if (part.kind === "call") return part.args.flatMap((argument) => namesIn(argument?.parts ?? []));
    return part.kind === "percent" ? [part.name, ...(part.suffixes ?? [])].flatMap(scopesOf) : [part.name];
  });
}
