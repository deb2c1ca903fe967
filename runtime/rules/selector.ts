import { type Place, suggest } from "../definitions/index.js";
import {
  type Scope,
  type Template,
  constantText,
  evaluate,
  fill,
  fillText,
  hasRawValue,
  lonePlaceholder,
  outline,
} from "../expressions/index.js";
import type { RuleContext } from "./context.js";
import type { Element, Hit } from "./hit.js";
import { checkJsonPath } from "./json/index.js";
import { type Reading, type Syntax, failureOf } from "./reading.js";
import { checkXPath, readXml } from "./xml/index.js";

/** Names a value. `source` is how the author wrote it. */
export type Selector = { readonly source: string } & (
  | { readonly kind: "exit" | "status" | "body" | "line" }
  | { readonly kind: "header" | "template"; readonly template: Template }
  | { readonly kind: "path" | "related"; readonly syntax: Syntax; readonly template: Template }
);

/** Where a rule stands while it is applied. */
export interface Focus {
  readonly scope: Scope;
  readonly reading?: Reading;
  /** In a rule that runs for each line, the current one. */
  readonly line?: string;
  /** The elements that a related path can start from, in the order to try them. */
  readonly elements: readonly Element[];
}

const WORDS = {
  command: ["exit", "body", "line"],
  http: ["status", "body", "line"],
  none: [],
} as const;

const SELECTOR_HINT = 'A selector is exit, status, body, line, header.NAME, $.json.path, /xml/path or "{{template}}".';

export function compileSelector(source: string, place: Place, context: RuleContext): Selector | undefined {
  const selector = classify(source, place, context);
  if (!selector) {
    const fix = /^[\w-]+$/.test(source) && suggest(source, [...WORDS[context.reply], "any", "all", "not", "previous"]);
    const hint = context.reply === "none" ? `To test a value, write "{{${source}}}".` : SELECTOR_HINT;
    place.error(`"${source}" is not a selector`, { fix: fix && fix.startsWith("Did") ? fix : hint });
    return undefined;
  }
  const misfit = misfitOf(selector, context.reply);
  if (misfit !== undefined) place.error(`"${source}" cannot be read here`, { fix: misfit });
  if ("syntax" in selector && !hasRawValue(selector.template)) {
    const check = selector.syntax === "json" ? checkJsonPath : checkXPath;
    place.attempt(() => check(outline(selector.template, false)));
  }
  return selector;
}

function classify(source: string, place: Place, context: RuleContext): Selector | undefined {
  const word = source.toLowerCase();
  if (word === "exit" || word === "status" || word === "body" || word === "line") return { source, kind: word };
  if (/^header\../i.test(source)) return { source, kind: "header", template: context.template(source.slice(7), place) };
  const template = context.template(source, place);
  if (/^\$($|[.[])/.test(source)) return { source, template, kind: "path", syntax: "json" };
  if (/^@($|[.[^~])/.test(source)) return { source, template, kind: "related", syntax: "json" };
  if (/^([a-z-]*\()*\//.test(source)) return { source, template, kind: "path", syntax: "xml" };
  if (/^\.\.?($|\/)/.test(source)) return { source, template, kind: "related", syntax: "xml" };
  return constantText(template) === undefined ? { source, template, kind: "template" } : undefined;
}

function misfitOf({ kind }: Selector, reply: RuleContext["reply"]): string | undefined {
  if (reply === "none" && kind !== "template") {
    return 'A condition has no reply to read. Keep the value in an earlier rule, and test "{{name}}".';
  }
  if (reply === "http" && kind === "exit") return 'A request has no exit code. Use "status".';
  if (reply === "command" && kind === "status") return 'A command has no HTTP status. Use "exit".';
  return reply === "command" && kind === "header" ? "A command has no headers." : undefined;
}

/** The values that `selector` names. There are none where the value is missing or null. */
export function select(selector: Selector, focus: Focus): Iterable<Hit> {
  const { scope, reading } = focus;
  const reply = reading?.reply;
  switch (selector.kind) {
    case "exit":
      return reply?.kind === "exit" && reply.exit !== undefined ? [{ text: String(reply.exit) }] : [];
    case "status":
      return reply?.kind === "response" ? [{ text: String(reply.status), failed: failureOf(reply) !== undefined }] : [];
    case "header": {
      const name = fillText(selector.template, scope).toLowerCase();
      return reply?.kind === "response" ? (reply.headers[name] ?? []).map((text) => ({ text })) : [];
    }
    case "body":
      return reply ? [{ text: reply.body.text() }] : [];
    case "line":
      return focus.line === undefined ? hitsOf(reply?.body.lines() ?? []) : [{ text: focus.line }];
    case "path":
      return reading?.document(selector.syntax)?.select(fill(selector.template, scope)) ?? [];
    case "related":
      return relatedHits(selector.template, focus);
    case "template":
      return templateHits(selector.template, scope);
  }
}

function* hitsOf(lines: Iterable<string>): Generator<Hit> {
  for (const text of lines) yield { text };
}

function relatedHits(template: Template, { elements, scope }: Focus): Hit[] {
  const path = fill(template, scope);
  for (const element of elements) {
    const hits = element.select(path);
    if (hits.length > 0) return hits;
  }
  return [];
}

/** A name alone that is not set is a missing value, so that `exists` can ask about it. */
function templateHits(template: Template, scope: Scope): Hit[] {
  const placeholder = lonePlaceholder(template);
  const text = placeholder ? evaluate(placeholder, scope)?.text : fillText(template, scope);
  return text === undefined ? [] : [{ text }];
}

/** Reads XML that travels as the text of an element. */
export type InnerXml = (hit: Hit, scope: Scope) => Hit[];

export function compileCdata(path: string, place: Place, context: RuleContext): InnerXml {
  // An element's text already holds its CDATA sections.
  if (/^(true|false)$/i.test(path)) return (hit) => [hit];
  const template = context.template(path, place);
  if (!hasRawValue(template)) place.attempt(() => checkXPath(outline(template, false)));
  return ({ text }, scope) => (text.trim() === "" ? [] : readXml(text).select(fill(template, scope)));
}
