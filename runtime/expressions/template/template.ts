import { NAME_PATTERN, Refusal, suggest } from "../../definitions/index.js";

/** The author's text, with placeholders in it. */
export type Template = readonly (string | Placeholder)[];

export interface Placeholder {
  /** As written, with its braces. */
  readonly source: string;
  /** Where the name is looked up. `job` holds the attributes and the runtime parameters. */
  readonly space: "job" | "env" | "var" | "run";
  readonly name: string;
  /** In `{{area:key}}`, a member of the JSON object that `name` holds. */
  readonly member?: string;
  readonly filters: readonly Filter[];
}

export type Filter = { readonly name: "raw" | "json" | "base64" } | { readonly name: "default"; readonly text: string };

const FILTERS = ["raw", "json", "base64", "default", "literal"];
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'[^']*'`;
const FILTER = String.raw` *\| *(\w+)(?: *: *(${QUOTED}|[^|{}"']*))?`;
const REFERENCE = String.raw`(?:(?<space>env|var|run)\.(?<spaced>[^\s|{}]+)|(?<name>${NAME_PATTERN})(?::(?<member>[^\s|{}"',][^|{}"',\n]*))?)`;
const PLACEHOLDER = new RegExp(String.raw`\{\{${REFERENCE}(?<filters>(?:${FILTER})*)\}\}`, "gu");

/** Braces that hold no placeholder, such as `{{.State}}`, are text. */
export function parseTemplate(text: string): Template {
  const parts: (string | Placeholder)[] = [];
  let literal = "";
  let read = 0;
  for (const { 0: source, index, groups = {} } of text.matchAll(PLACEHOLDER)) {
    literal += text.slice(read, index);
    read = index + source.length;
    const { space = "job", spaced, name = spaced ?? "", member, filters = "" } = groups;
    if (/\|literal$/.test(filters)) {
      literal += source.replace(/\|literal\}\}$/, "}}");
      continue;
    }
    if (literal) parts.push(literal);
    literal = "";
    parts.push({ source, space: space as Placeholder["space"], name, member, filters: parseFilters(filters) });
  }
  literal += text.slice(read);
  return literal ? [...parts, literal] : parts;
}

function parseFilters(text: string): Filter[] {
  return Array.from(text.matchAll(new RegExp(FILTER, "g")), ([culprit, name = "", argument]): Filter => {
    if (name === "default") {
      if (argument !== undefined && /^["']/.test(argument)) return { name, text: unquote(argument) };
      throw new Refusal("the default filter needs a text in quotes", { fix: 'Write |default:"text".', culprit });
    }
    if (name !== "raw" && name !== "json" && name !== "base64") {
      throw new Refusal(`"${name}" is not a filter here`, { fix: suggest(name, FILTERS), culprit });
    }
    if (argument !== undefined) throw new Refusal(`the ${name} filter takes no argument`, { culprit });
    return { name };
  });
}

function unquote(quoted: string): string {
  const inside = quoted.slice(1, -1);
  return quoted.startsWith('"') ? inside.replace(/\\(["\\])/g, "$1") : inside;
}

export function placeholdersOf(template: Template): Placeholder[] {
  return template.filter((part) => typeof part !== "string");
}

/** The placeholder that is all of `template`, if there is one. */
export function lonePlaceholder(template: Template): Placeholder | undefined {
  const [first] = template;
  return template.length === 1 && typeof first !== "string" ? first : undefined;
}

/** The text of a template that has no placeholders. */
export function constantText(template: Template): string | undefined {
  return template.every((part) => typeof part === "string") ? template.join("") : undefined;
}

export function hasFilter(placeholder: Placeholder, name: Filter["name"]): boolean {
  return placeholder.filters.some((filter) => filter.name === name);
}

/** `template` with the author's own text rewritten, usually to encode it. */
export function mapText(template: Template, rewrite: (text: string) => string): Template {
  return template.map((part) => (typeof part === "string" ? rewrite(part) : part));
}
