// Reading a dependency rule, which can hold anything.
import { isMap } from "../../runtime/definitions/index.js";
import type { Attribute } from "../../runtime/pipeline/index.js";
import { listOf, mapOf, textOf } from "../draft/data.js";
import type { Form } from "../form/compile.js";
import { accepted } from "../form/fields.js";
import type { Data, Written } from "../text/index.js";
import type { Options } from "../ui/inputs.js";

export type Operator = "equals" | "notEquals";

export interface Condition {
  readonly name: string;
  readonly operator: Operator;
  readonly values: readonly string[];
}

export const OPERATORS: Options<Operator> = [
  ["equals", "is"],
  ["notEquals", "is not"],
];

export const VERBS: Options = [
  ["visible", "show"],
  ["hidden", "hide"],
  ["readonly", "lock"],
];

/** A name with both operators gives two. */
export function conditionsOf(rule: Data | undefined): Condition[] {
  return Object.entries(mapOf(mapOf(rule).when)).flatMap(([name, written]) => {
    const choice = isMap(written) ? mapOf(written) : { equals: written };
    const found = OPERATORS.flatMap(([operator]) => {
      const values = choice[operator];
      if (values === undefined || values === null) return [];
      return { name, operator, values: Array.isArray(values) ? values.map(textOf) : [textOf(values)] };
    });
    return found.length > 0 ? found : [{ name, operator: "equals" as const, values: [] }];
  });
}

export function writtenValues(values: readonly string[]): Written {
  return values.length === 1 ? (values[0] ?? "") : values;
}

/** The attributes that a rule can read. */
export function decidersIn({ attributes }: Form): Attribute[] {
  return [...attributes.values()].filter(({ type }) => type === "select" || type === "toggle");
}

export function valuesFor(attribute: Attribute | undefined): Options {
  if (attribute?.type === "toggle") {
    return [
      ["true", "on"],
      ["false", "off"],
    ];
  }
  if (attribute?.type !== "select") return [];
  const options = new Map(attribute.options.map(({ value, label }) => [value, label || value]));
  return [...options.set("", options.get("") || "empty")];
}

/** A value can be written as its label, or as `yes`. */
export function spelt(attribute: Attribute | undefined, value: string): string {
  return String((attribute && accepted(attribute, value)) ?? value);
}

/** Such as "When Mode is Full, hide Since". */
export function sentenceOf(rule: Data | undefined, { attributes }: Form): string {
  const labelOf = (name: string): string => attributes.get(name)?.label || name;
  const conditions = conditionsOf(rule).map(({ name, operator, values }) => {
    const labels = new Map(valuesFor(attributes.get(name)));
    const words = values.map((value) => labels.get(spelt(attributes.get(name), value)) ?? value);
    return `${labelOf(name)} ${operator === "equals" ? "is" : "is not"} ${words.join(" or ") || "…"}`;
  });
  const effects = Object.entries(mapOf(mapOf(rule).set)).map(
    ([name, state]) => `${new Map(VERBS).get(textOf(state).toLowerCase()) ?? "…"} ${labelOf(name)}`,
  );
  return `When ${conditions.join(" and ") || "…"}, ${effects.join(" and ") || "…"}`;
}

/** The indexes of the rules that read an attribute. */
export function rulesReading(plugin: Data | undefined, name: string): number[] {
  return listOf(mapOf(plugin).dependencies).flatMap((rule, index) =>
    Object.hasOwn(mapOf(mapOf(rule).when), name) ? [index] : [],
  );
}
