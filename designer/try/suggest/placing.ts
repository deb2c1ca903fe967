// Fitting a suggested rule into the plug-in.
import { type RuleDefinition, isName } from "../../../runtime/definitions/index.js";
import { asData, listOf, mapOf, textOf } from "../../draft/data.js";
import { freeName } from "../../draft/free-name.js";
import { faultInNewName } from "../../names/index.js";
import type { Data } from "../../text/index.js";
import { namesUsedIn } from "../needs.js";
import { isSame } from "../follow.js";
import type { Choice } from "./choice.js";

const LONGEST_WORD = 30;

/** The name under which `rules` keep this value already, or else one that is free. */
export function suggestName(plugin: Data | undefined, rules: Data | undefined, { words, one }: Choice): string {
  const wanted = one && asData({ keep: { value: one.extraction } });
  const keeps = listOf(rules).flatMap((rule) => Object.entries(mapOf(mapOf(rule).keep)));
  const known = keeps.find(([, kept = ""]) =>
    isSame({ keep: { value: textOf(kept) ? { from: kept } : kept } }, wanted),
  );
  if (known) return known[0];
  const [word = "value", outer] = words.map(camelCase).filter(isName);
  const isFree = (name: string): boolean => faultInNewName(plugin, name) === undefined;
  const free = [word, outer === undefined ? word : camelCase(`${outer} ${word}`)].find(isFree);
  return free ?? freeName(word, (name) => !isFree(name));
}

function camelCase(text: string): string {
  const [first = "", ...rest] = text.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const name = first + rest.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
  return Array.from(name).slice(0, LONGEST_WORD).join("");
}

export function looksSecret(name: string): boolean {
  return /token|secret|passw|credential|api_?key|session|^sid$/i.test(name);
}

/** Each rule sees what earlier ones kept, so a keep goes before the first that uses its name. */
export function indexFor(rule: RuleDefinition, rules: Data | undefined): number {
  const kept = Object.keys(rule.keep ?? {});
  const user = listOf(rules).findIndex((other) => namesUsedIn(other).some((name) => kept.includes(name)));
  return user < 0 ? listOf(rules).length : user;
}
