import { NAME_PATTERN, Refusal, suggest } from "../../definitions/index.js";

/** The author's text, with placeholders in it. */
export type Template = readonly (string | Placeholder)[];

export interface Placeholder {
  /** As written, with its braces. */
  readonly source: string;
  /** Where the name is looked up. `job` holds the attributes and the runtime parameters. */
  readonly space: "job" | "env" | "var" | "run" | "account";
  readonly name: string;
  /** In `{{area:key}}`, a member of the JSON object that `name` holds. */
  readonly member?: string;
  readonly filters: readonly Filter[];
}

const PLAIN_FILTERS = ["raw", "json", "base64", "line", "entities", "omitEmpty"] as const;

export type Filter =
  | { readonly name: (typeof PLAIN_FILTERS)[number] }
  | { readonly name: "default" | "defuse"; readonly text: string }
  | { readonly name: "max" | "maxBytes"; readonly count: number }
  | { readonly name: "optional"; readonly count: number };

const FILTERS = [...PLAIN_FILTERS, "default", "defuse", "max", "maxBytes", "optional", "literal"];
const REFERENCE = new RegExp(
  String.raw`\{\{(?:(env|var|run|account(?=\.(?:user|password|token)[ |}]))\.([^\s|{}]+)|(${NAME_PATTERN})(?::([^\s|{}"',][^|{}"',\n]*))?)`,
  "gu",
);
// Filters are matched one at a time. In one expression with the reference, blanks would make it backtrack without end.
const FILTER = / *\| *(\w+)(?: *: *("[^"\\]*(?:\\.[^"\\]*)*"|'[^']*'|[^|{}"']*))?/y;

/** Braces that hold no placeholder, such as `{{.State}}`, are text. So are those of other `spaces`. */
export function parseTemplate(text: string, spaces?: readonly string[]): Template {
  const parts: (string | Placeholder)[] = [];
  let literal = "";
  let read = 0;
  for (const match of text.matchAll(REFERENCE)) {
    const { 0: reference, 1: space = "job", 2: spaced = "", 3: name = spaced, 4: member, index } = match;
    if (index < read || spaces?.includes(space) === false) continue;
    const { filters, end } = filtersAt(text, index + reference.length);
    if (!text.startsWith("}}", end)) continue;
    literal += text.slice(read, index);
    read = end + 2;
    const last = filters.at(-1);
    if (last?.[1] === "literal" && last[2] === undefined) {
      literal += `${text.slice(index, last.index)}}}`;
      continue;
    }
    if (literal) parts.push(literal);
    literal = "";
    parts.push({
      source: text.slice(index, read),
      space: space as Placeholder["space"],
      name,
      member: member?.trimEnd(),
      filters: filters.map(parseFilter),
    });
  }
  literal += text.slice(read);
  return literal ? [...parts, literal] : parts;
}

function filtersAt(text: string, start: number): { filters: RegExpExecArray[]; end: number } {
  const filters: RegExpExecArray[] = [];
  let end = (FILTER.lastIndex = start);
  for (let filter = FILTER.exec(text); filter; filter = FILTER.exec(text)) {
    filters.push(filter);
    end = FILTER.lastIndex;
  }
  return { filters, end };
}

function parseFilter([culprit, name = "", argument]: RegExpExecArray): Filter {
  if (name === "default" || name === "defuse") {
    const text = argument !== undefined && /^["']/.test(argument) ? unquote(argument) : undefined;
    if (text !== undefined && (text !== "" || name === "default")) return { name, text };
    throw new Refusal(`the ${name} filter needs a text in quotes`, { fix: `Write |${name}:"text".`, culprit });
  }
  if (name === "max" || name === "maxBytes" || name === "optional") {
    const count = argument ?? (name === "optional" ? "1" : "");
    if (/^[1-9]\d{0,8} *$/.test(count)) return { name, count: Number(count) };
    throw new Refusal(`the ${name} filter needs a number of 1 or more`, {
      fix: `Write |${name}:${name === "optional" ? 2 : 100}.`,
      culprit,
    });
  }
  if (!FILTERS.includes(name)) throw new Refusal(`"${name}" is not a filter`, { fix: suggest(name, FILTERS), culprit });
  if (argument !== undefined) throw new Refusal(`the ${name} filter takes no argument`, { culprit });
  if (name === "literal") throw new Refusal("the literal filter must come last", { culprit });
  return { name: name as (typeof PLAIN_FILTERS)[number] };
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

/** Whether a value in `template` is syntax, so that the whole cannot be checked before it is filled. */
export function hasRawValue(template: Template): boolean {
  return placeholdersOf(template).some((placeholder) => hasFilter(placeholder, "raw"));
}

/** `template` with the author's own text rewritten, usually to encode it. */
export function mapText(template: Template, rewrite: (text: string) => string): Template {
  return template.map((part) => (typeof part === "string" ? rewrite(part) : part));
}
