import type { Place } from "../../definitions/index.js";
import {
  type Placeholder,
  type Scope,
  type Template,
  encodeJson,
  escapeJson,
  evaluate,
  fill,
  hasFilter,
  isJsonLiteral,
  lonePlaceholder,
  mapText,
  placeholdersOf,
} from "../../expressions/index.js";
import type { Fill } from "../plugin.js";
import type { Compiler } from "./compiler.js";

type Path = readonly (string | number)[];
type Templates = { template(text: string, place: Place, path: Path): Template };

export function compileJson(place: Place, compiler: Compiler): Fill<string> {
  const templates = new Map<string, Template>();
  const optional: { readonly placeholder: Placeholder; readonly part: string }[] = [];
  const whole = written(place, [], new Set(), {
    template(text, at, path) {
      const template = compiler.template(text, at);
      templates.set(text, template);
      for (const placeholder of placeholdersOf(template)) {
        const stated = placeholder.filters.find((filter) => filter.name === "optional")?.count;
        const levels = stated ?? (hasFilter(placeholder, "omitEmpty") ? 1 : undefined);
        if (levels === undefined) continue;
        if (levels > path.length) at.error(`${placeholder.source} would leave out the whole body`);
        optional.push({ placeholder, part: idOf(path.slice(0, path.length - levels + 1)) });
      }
      return template;
    },
  });
  const compiled: Templates = { template: (text) => templates.get(text) ?? [] };
  return (scope) => {
    const absent = optional.filter(({ placeholder }) => isAbsent(placeholder, scope)).map(({ part }) => part);
    return encodeJson(fill(absent.length === 0 ? whole : written(place, [], new Set(absent), compiled), scope));
  };
}

/** Whether `|optional` or `|omitEmpty` leaves it out. */
export function isAbsent(placeholder: Placeholder, scope: Scope): boolean {
  const filters = placeholder.filters.filter(({ name }) => name !== "json");
  return !evaluate({ ...placeholder, filters }, scope)?.text;
}

/** JSON text with placeholders. It is made from the tree, so that keys keep their order and numbers their digits. */
export function jsonTemplate(place: Place, compiler: Pick<Compiler, "template">): Template {
  return written(place, [], new Set(), { template: (text, at) => compiler.template(text, at) });
}

function idOf(path: Path): string {
  return JSON.stringify(path);
}

function written(place: Place, path: Path, absent: ReadonlySet<string>, templates: Templates): Template {
  const { value, plain } = place.node;
  const quoted = (template: Template): Template => ['"', ...mapText(template, escapeJson), '"'];
  const joined = <Key extends string | number>(
    parts: [Key, Place][],
    write: (key: Key, at: Place) => Template,
  ): Template =>
    parts
      .filter(([key]) => absent.size === 0 || !absent.has(idOf([...path, key])))
      .flatMap(([key, at], index) => [...(index === 0 ? [] : [","]), ...write(key, at)]);
  const inner = (key: string | number, at: Place): Template => written(at, [...path, key], absent, templates);
  if (value === null) return ["null"];
  if (Array.isArray(value)) return ["[", ...joined([...place.items().entries()], inner), "]"];
  if (typeof value !== "string") {
    const member = (key: string, at: Place): Template => [
      ...quoted(templates.template(key, at.key, [...path, key])),
      ":",
      ...inner(key, at),
    ];
    return ["{", ...joined(place.entries(), member), "}"];
  }
  if (plain && isJsonLiteral(value)) return [value];
  if (plain && /^(~|Null|NULL)$/.test(value)) return ["null"];
  if (plain && /^(True|TRUE|False|FALSE)$/.test(value)) return [value.toLowerCase()];
  const template = templates.template(value, place, path);
  const last = lonePlaceholder(template)?.filters.findLast(
    ({ name }) => !["raw", "default", "optional", "omitEmpty"].includes(name),
  );
  return last?.name === "json" ? template : quoted(template);
}
