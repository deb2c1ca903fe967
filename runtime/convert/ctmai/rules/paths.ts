import type { RuleDefinition, TestDefinition } from "../../../definitions/index.js";
import type { Fields, Vocabulary } from "../source/fields.js";

export type Syntax = "json" | "xml";

const SYNTAXES: Vocabulary<Syntax | "text"> = { known: { JSON: "json", XML: "xml", Other: "text" } };

/** How a rule or a load button reads a response's body. */
export function syntaxOf(source: Fields): Syntax | "text" {
  const path = source.setting("elementPath");
  return source.word("responseContentType", SYNTAXES) ?? (path === "" ? "text" : path.startsWith("/") ? "xml" : "json");
}

/** A path from the root, which an export can write without its `$.` or `/`. */
export function translatePath(source: Fields, key: string, syntax: Syntax): string | undefined {
  const path = source.template(key, source.setting(key));
  if (path === "") return undefined;
  if (syntax === "xml") return /^([a-z-]*\()*\//.test(path) ? path : `/${path}`;
  const rooted = /^\$($|[.[])/.test(path) ? path : /^[.[]/.test(path) ? `$${path}` : `$.${path}`;
  // Our bare names hold fewer signs.
  return /[?('"]/.test(rooted)
    ? rooted
    : rooted.replace(/\.([^.[]+)/g, (step, name: string) => (/[ /+%&=!]/.test(name) ? `['${name}']` : step));
}

export function mayFindSeveral(path: string): boolean {
  return /\*|\.\.|\[[^\]]*[?:,]/.test(path);
}

/** Whether a rule can read the reply of a call that succeeded as JSON or XML. That of a failed call can be anything. */
export function readsPath({ when = {}, keep = {} }: RuleDefinition): boolean {
  if (typeof when.status === "string" && /^(failure|[13-5]\d\d)$/.test(when.status)) return false;
  const kept = Object.values(keep).map((each) => (typeof each === "string" ? each : each.from));
  return [...selectorsOf(when), ...kept].some((selector) => /^(\$|([a-z-]*\()*\/)/.test(selector));
}

function selectorsOf({ any = [], all = [], not, ...comparisons }: TestDefinition): string[] {
  return [...Object.keys(comparisons), ...[...any, ...all, ...(not ? [not] : [])].flatMap(selectorsOf)];
}
