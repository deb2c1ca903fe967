import {
  type AttributeDefinition,
  type AttributeType,
  type Place,
  type PluginDefinition,
  listWords,
  parseFlag,
  toList,
} from "../../definitions/index.js";
import { type Template, checkExpressions, constantText, placeholdersOf } from "../../expressions/index.js";
import type { Attribute } from "../plugin.js";
import { acceptDefault } from "../values/accept.js";
import { inOrderOfUse } from "../values/order.js";
import type { Compiler } from "./compiler.js";
import { checkVariableName } from "./command.js";

export const RESERVED_NAMES = ["app_name", "string", "object", "procid", "orderid", "runnumber"];

const TYPED: readonly AttributeType[] = ["text", "textarea", "password", "lookup"];

/** The settings that only some types have. */
export const TYPES_OF = {
  whenEmpty: [...TYPED, "list", "select"],
  prefix: [...TYPED, "list", "select"],
  suffix: [...TYPED, "list", "select"],
  allow: [...TYPED, "list"],
  exclude: [...TYPED, "list"],
  secret: [...TYPED, "file"],
  separator: ["list"],
  options: ["select"],
  hideOptions: ["select"],
  checked: ["toggle"],
  unchecked: ["toggle"],
  load: ["lookup"],
} satisfies Partial<Record<keyof AttributeDefinition, readonly AttributeType[]>>;

export function compileAttributes(
  definition: PluginDefinition,
  document: Place,
  compiler: Compiler,
): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  const places = new Map<string, Place>();
  const exporters = new Map<string, string>();
  for (const [key, group] of [
    ["connection", "connection"],
    ["attributes", "job"],
  ] as const) {
    const section = definition[key];
    if (!section) continue;
    // In the order written, which an object does not keep for names that are numbers.
    for (const [name, place] of document.at(key).entries()) {
      const written = section[name] ?? {};
      if (attributes.has(name)) place.key.error(`"${name}" is already an attribute of the connection`);
      const attribute = compileAttribute(name, group, written, place, compiler);
      checkSettings(attribute, written, place);
      checkDefault(attribute, place, compiler);
      checkOptions(attribute, place);
      checkExport(attribute, place, exporters);
      attributes.set(name, attribute);
      places.set(name, place);
    }
  }
  inOrderOfUse(attributes, (name, message) => places.get(name)?.key.error(message));
  return attributes;
}

function compileAttribute(
  name: string,
  group: Attribute["group"],
  written: AttributeDefinition,
  place: Place,
  compiler: Compiler,
): Attribute {
  const { type = "text", env } = written;
  const template = (key: "whenEmpty" | "prefix" | "suffix" | "checked" | "unchecked"): Template | undefined =>
    written[key] === undefined ? undefined : compiler.template(written[key], place.at(key));
  const exports = env === undefined ? false : parseFlag(env);
  const exported = exports === undefined ? env : exports ? name : undefined;
  if (exported !== undefined) checkVariableName(exported, place.at("env"));
  return {
    name,
    group,
    type,
    label: written.label ?? name,
    description: written.description,
    position: place.key.position,
    default: toList(written.default).map((text, index) => compiler.template(text, place.at("default", index))),
    required: type !== "label" && (written.required ?? false),
    state: written.state ?? "visible",
    secret: type === "password" || (written.secret ?? false),
    resolveOnRerun: written.resolveOnRerun ?? false,
    env: exported,
    addToPath: written.addToPath ?? false,
    whenEmpty: template("whenEmpty"),
    prefix: template("prefix"),
    suffix: template("suffix"),
    separator: written.separator ?? " ",
    options: (written.options ?? []).map((option) =>
      typeof option === "string" ? { value: option, label: option } : { label: option.value, ...option },
    ),
    hideOptions: written.hideOptions ?? false,
    checked: template("checked") ?? ["true"],
    unchecked: template("unchecked") ?? ["false"],
    allow: written.allow ?? "all",
    exclude: written.exclude ?? "",
  };
}

function checkSettings({ name, group, type }: Attribute, written: AttributeDefinition, place: Place): void {
  if (RESERVED_NAMES.includes(name.toLowerCase())) {
    place.key.error(`"${name}" is a reserved name`, {
      fix: `No attribute can be called ${listWords(RESERVED_NAMES, "or")}.`,
    });
  }
  if (place.node.removed?.has("type")) return;
  for (const [key, types] of Object.entries<readonly AttributeType[]>(TYPES_OF)) {
    if (!(key in written) || types.includes(type)) continue;
    place.at(key).key.error(`an attribute of type ${type} has no "${key}"`, {
      fix: `It goes with type: ${listWords(types, "or")}.`,
    });
  }
  if (type === "password" && written.secret === false) place.at("secret").warn("a password is always secret");
  if (type === "select" && !written.options) place.lacks('a select needs "options"');
  if (type === "lookup" && !written.load) place.lacks('a lookup needs "load"');
  if (type === "lookup" && group === "connection") {
    place.at("type").error("a connection cannot have a lookup", { fix: 'Move it to "attributes".' });
  }
}

function checkOptions({ options }: Attribute, place: Place): void {
  const seen = new Set<string>();
  for (const [index, { value }] of options.entries()) {
    if (seen.has(value)) place.at("options", index, "value").warn(`two options have the value "${value}"`);
    seen.add(value);
  }
}

function checkExport({ name, env }: Attribute, place: Place, exporters: Map<string, string>): void {
  if (env === undefined) return;
  const other = exporters.get(env);
  if (other !== undefined) place.at("env").warn(`"${other}" also sets ${env}, so the later one with a value wins`);
  exporters.set(env, name);
}

function checkDefault(attribute: Attribute, place: Place, { parameters, attributeNames, pastes }: Compiler): void {
  const at = place.at("default");
  if (at.node.plain && (at.node.value === "null" || at.node.value === "~")) {
    at.warn("this default is text, like any other", { fix: "Leave it out for no default, or put it in quotes." });
  }
  for (const { space, name, source: culprit } of attribute.default.flatMap(placeholdersOf)) {
    if (pastes || space !== "job" || attributeNames.has(name) || !parameters.has(name)) continue;
    at.error(`a default is filled in before any rule keeps "${name}"`, { fix: 'Use "whenEmpty".', culprit });
  }
  const texts = attribute.default.map(constantText);
  for (const part of attribute.default.flat()) {
    const refusal = typeof part === "string" ? checkExpressions(part) : undefined;
    if (refusal) at.refuse(refusal);
  }
  const isPlain = (text: string | undefined): text is string => text !== undefined && !/[$@%]/.test(text);
  if (texts.every(isPlain) && !isDamaged(place)) at.attempt(() => acceptDefault(attribute, texts));
}

/** Whether a setting that decides which values the attribute takes is missing, and has been reported. */
export function isDamaged(place: Place): boolean {
  return [place, place.at("options")].some(({ node }) => node.removed);
}
