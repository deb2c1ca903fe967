import {
  type AttributeDefinition,
  type AttributeType,
  type DependencyDefinition,
  type Place,
  type PluginDefinition,
  listWords,
  suggest,
  toList,
} from "../../definitions/index.js";
import { type Template, checkExpressions, constantText } from "../../expressions/index.js";
import type { Attribute, Dependency } from "../plugin.js";
import { acceptValue } from "../values/accept.js";
import { inOrderOfUse } from "../values/order.js";
import type { Compiler } from "./compiler.js";
import { checkVariableName } from "./command.js";

const RESERVED = ["app_name", "string", "object", "procid", "orderid", "runnumber"];

const TYPED: readonly AttributeType[] = ["text", "textarea", "password", "lookup"];

/** The settings that only some types have. */
const TYPES_OF: Partial<Record<keyof AttributeDefinition, readonly AttributeType[]>> = {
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
};

export function compileAttributes(
  definition: PluginDefinition,
  document: Place,
  compiler: Compiler,
): Map<string, Attribute> {
  const attributes = new Map<string, Attribute>();
  const places = new Map<string, Place>();
  for (const [key, group] of [
    ["connection", "connection"],
    ["attributes", "job"],
  ] as const) {
    for (const [name, written] of Object.entries(definition[key] ?? {})) {
      const place = document.at(key, name);
      if (attributes.has(name)) place.key.error(`"${name}" is already an attribute of the connection`);
      const attribute = compileAttribute(name, group, written, place, compiler);
      checkSettings(attribute, written, place);
      checkDefault(attribute, place);
      attributes.set(name, attribute);
      places.set(name, place);
    }
  }
  inOrderOfUse(attributes, (cycle) => {
    places.get(cycle[0] ?? "")?.key.error(`these attributes are made from one another: ${cycle.join(" → ")}`);
  });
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
  const exported = env === undefined || /^false$/i.test(env) ? undefined : /^true$/i.test(env) ? name : env;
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
  if (RESERVED.includes(name.toLowerCase())) {
    place.key.error(`"${name}" is a reserved name`, {
      fix: `No attribute can be called ${listWords(RESERVED, "or")}.`,
    });
  }
  if (place.node.removed?.includes("type")) return;
  for (const [key, types] of Object.entries(TYPES_OF)) {
    if (!(key in written) || types.includes(type)) continue;
    place.at(key).key.error(`an attribute of type ${type} has no "${key}"`, {
      fix: `It goes with type: ${listWords(types, "or")}.`,
    });
  }
  if (type === "select" && !written.options) place.lacks('a select needs "options"');
  if (type === "lookup" && !written.load) place.lacks('a lookup needs "load"');
  if (type === "lookup" && group === "connection") {
    place.at("type").error("a connection cannot have a lookup", { fix: 'Move it to "attributes".' });
  }
}

function checkDefault(attribute: Attribute, place: Place): void {
  const at = place.at("default");
  const texts = attribute.default.map(constantText);
  for (const part of attribute.default.flat()) {
    const refusal = typeof part === "string" ? checkExpressions(part) : undefined;
    if (refusal) at.refuse(refusal);
  }
  const isPlain = (text: string | undefined): text is string => text !== undefined && !/[$@%]/.test(text);
  if (texts.every(isPlain) && !place.node.removed) at.attempt(() => acceptValue(attribute, texts));
}

export function compileDependency(
  { when, set }: DependencyDefinition,
  place: Place,
  attributes: ReadonlyMap<string, Attribute>,
): Dependency {
  const find = (name: string, at: Place): Attribute | undefined => {
    if (!attributes.has(name)) at.key.error(`"${name}" is not an attribute`, { fix: suggest(name, attributes.keys()) });
    return attributes.get(name);
  };
  const conditions = Object.entries(when).flatMap(([name, written]) => {
    const at = place.at("when", name);
    const attribute = find(name, at);
    if (!attribute) return [];
    if (attribute.type !== "select" && attribute.type !== "toggle") {
      at.key.error(`"${name}" is of type ${attribute.type}, but a dependency reads a select or a toggle`);
    }
    const choice = typeof written === "string" || Array.isArray(written) ? { equals: written } : written;
    return (["equals", "notEquals"] as const).flatMap((operator) => {
      if (choice[operator] === undefined) return [];
      const values = toList(choice[operator]).map((text) =>
        String(at.at(operator).attempt(() => acceptValue(attribute, text))),
      );
      return [{ name, values, equals: operator === "equals" }];
    });
  });
  for (const name of Object.keys(set)) {
    find(name, place.at("set", name));
    if (Object.hasOwn(when, name)) place.at("set", name).key.error(`"${name}" cannot depend on itself`);
  }
  return { when: conditions, set: new Map(Object.entries(set)) };
}
