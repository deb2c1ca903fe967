// Holds the values of a stored job or connection against its plug-in, with the engine's own checks. Some values are
// known only in a run: expressions, {env}, what a submission adds. So the engine is given the plug-in without the
// checks that depend on those.
import { type ConnectionValues, InvalidInput, type Place, type TreeNode, toData } from "../definitions/index.js";
import { MASK, constantText } from "../expressions/index.js";
import {
  type Attribute,
  type GivenValue,
  type Plugin,
  NO_RUN,
  attributeFor,
  decidersOf,
  resolveValues,
} from "../pipeline/index.js";
import type { Member } from "./kind.js";
import { entriesOf } from "./tree.js";

export interface ValueRules {
  /** Whether this is the very value that a run gets. */
  isKnown(node: TreeNode): boolean;
  /** No submission can add what is required. */
  readonly complete: boolean;
  /** For a job: the values of its connection, if they are known. */
  readonly beside?: ConnectionValues;
}

const NOWHERE = { file: "", line: 0, column: 0 };

export function checkValues({ kind, place, secrets }: Member, plugin: Plugin, rules: ValueRules): void {
  if (!kind.setter || kind.setter.group === "account") return;
  const { key, group } = kind.setter;
  const section = entriesOf(place.node).has(key) ? place.at(key) : undefined;
  const written = new Map<string, Place>();
  // A name with a slip in it may be the one that seems to be missing.
  let isWhole = rules.complete && !section?.node.removed && !place.node.removed?.has(key);
  for (const [name, at] of section?.entries() ?? []) {
    const attribute = at.key.attempt(() => attributeFor({ name, group }, plugin));
    if (!attribute) isWhole = false;
    else if (written.has(attribute.name)) at.key.error(`"${attribute.name}" is set twice`);
    else if (at.node.value !== null) written.set(attribute.name, at);
  }

  const given: GivenValue[] = [];
  const known = new Set<string>();
  const attributes = new Map<string, Attribute>();
  const beside = new Map(Object.entries(rules.beside ?? {}).map(([name, value]) => [name.toLowerCase(), value]));
  for (const attribute of plugin.attributes.values()) {
    const { name } = attribute;
    const at = written.get(name);
    const other = attribute.group === group ? undefined : beside.get(name.toLowerCase());
    const fallback =
      typeof other === "string" && isChoice(attribute) && other !== "" ? [[other]] : constantDefault(attribute);
    const hasDefault =
      attribute.group === group ||
      (rules.beside && (other === undefined || (typeof other === "string" && isChoice(attribute))));
    if (at ? rules.isKnown(at.node) : fallback && hasDefault) known.add(name);
    if (at) given.push({ name, place: at, value: known.has(name) ? (toData(at.node) as GivenValue["value"]) : "?" });
    const required = isWhole && attribute.required && known.has(name) && attribute.group === group;
    attributes.set(name, {
      ...attribute,
      ...(at && !known.has(name) && { type: "text", allow: "all", exclude: "" }),
      // A loaded file can name what a submission sets.
      ...(attribute.type === "file" && { type: "textarea" }),
      default: fallback ?? [],
      secret: attribute.secret || secrets.some((secret) => secret.toLowerCase() === name.toLowerCase()),
      required,
      position: required ? (section ?? place).position : NOWHERE,
    });
  }
  const isSettled = (name: string): boolean => decidersOf(name, plugin).every((decider) => known.has(decider));
  for (const [name, attribute] of attributes) {
    if (!isSettled(name)) attributes.set(name, { ...attribute, state: "visible", required: false });
  }
  const dependencies = plugin.dependencies.map(({ when, set }) => ({
    when,
    set: new Map([...set].filter(([name]) => isSettled(name))),
  }));
  const valueChecks = plugin.valueChecks.filter(({ names }) =>
    names.every((name) => known.has(name) && written.has(name)),
  );

  try {
    resolveValues({ ...plugin, attributes, dependencies, valueChecks }, given, NO_RUN);
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    // The engine quotes a wrong choice, and an attribute that was secret can have become one.
    const hidden = given.filter(({ name }) => attributes.get(name)?.secret && isChoice(attributes.get(name)));
    for (const problem of error.problems.filter(({ line }) => line !== NOWHERE.line)) {
      const message = hidden.reduce((text, { value }) => text.replace(`"${String(value)}"`, MASK), problem.message);
      place.source.problems.push(message === problem.message ? problem : { ...problem, message, fix: undefined });
    }
  }
}

/** The connection attributes without which the plug-in can never run. */
export function lackingWithoutConnection(plugin: Plugin): string[] {
  return [...plugin.attributes.values()]
    .filter(
      ({ group, required, state, default: fallback }) =>
        group === "connection" && required && state === "visible" && fallback.length === 0,
    )
    .map(({ name }) => name)
    .filter((name) => decidersOf(name, plugin).length === 0);
}

function isChoice(attribute: Attribute | undefined): boolean {
  return attribute?.type === "select" || attribute?.type === "toggle";
}

function constantDefault(attribute: Attribute): Attribute["default"] | undefined {
  return attribute.default.every((template) => !/[$@%]/.test(constantText(template) ?? "$"))
    ? attribute.default
    : undefined;
}
