import type { TestDefinition } from "../../../definitions/index.js";
import { ANCHOR, withComment } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";

export type Syntax = "json" | "xml";

const SYNTAXES: Vocabulary<Syntax | "text"> = { known: { JSON: "json", XML: "xml", Other: "text" } };

/**
 * An exported rule finds nothing in a reply of another kind than it expects. With us such a reply would fail the step,
 * so a path is read only behind one of these tests. They are negative, which keeps the body out of a step's reason.
 */
export const GUARDS: Readonly<Record<Syntax, TestDefinition>> = {
  json: unlessBodyMatches(String.raw`^\s*[^\s{\[]`, "notJson", "JSON"),
  xml: unlessBodyMatches(String.raw`^\s*[^\s<]`, "notXml", "XML"),
};

function unlessBodyMatches(matches: string, anchor: string, syntax: string): TestDefinition {
  const comment = `"not: *${anchor}" lets a rule pass over a reply that is not ${syntax}. Without it, that fails the step.`;
  return { not: withComment(comment, { [ANCHOR]: anchor, body: { matches } }) };
}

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
