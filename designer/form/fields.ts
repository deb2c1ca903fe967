// What a form shows, refuses and sends. The engine decides all of it; only defaults that a run computes are left to the host.
import { type FieldState, InvalidInput, type Problem, Refusal } from "../../runtime/definitions/index.js";
import { constantText } from "../../runtime/expressions/index.js";
import {
  type Attribute,
  NO_RUN,
  type Values,
  acceptValue,
  fieldStates,
  resolveAuthored,
  resolveValues,
} from "../../runtime/pipeline/index.js";
import type { Form } from "./compile.js";

export type Value = Values[string];

/** What a user has typed, by attribute. One that was not touched has its default. */
export type Entered = ReadonlyMap<string, Value>;

export interface FormField {
  readonly attribute: Attribute;
  readonly state: FieldState;
  readonly value: Value;
  /** A default that only a run can compute, as written. */
  readonly computed?: string;
  /** Undefined if the default is to hold, as it must for a hidden or read-only attribute. */
  readonly sent?: Value;
  readonly problems: readonly Problem[];
}

/** `elsewhere` names the attributes that have a value which cannot be seen here, such as a stored secret. */
export function fieldsOf(form: Form, entered: Entered, elsewhere: ReadonlySet<string> = new Set()): FormField[] {
  const all = [...form.attributes.values()].map((attribute) => {
    const fallback = plainDefault(attribute);
    const typed = elsewhere.has(attribute.name) ? undefined : fitting(attribute, entered.get(attribute.name));
    // An empty value is one of its own only where it takes the place of a default in the field.
    const counts = typed !== undefined && (typed.length > 0 || Boolean(fallback?.length));
    return { attribute, fallback, typed, given: counts ? (accepted(attribute, typed) ?? typed) : undefined };
  });
  const states = settledStates(form, all);
  const fields = all.map(({ attribute, fallback, typed, given }) => {
    const state = states.get(attribute.name) ?? "visible";
    const isOpen = state === "visible";
    return {
      attribute,
      state,
      value: (isOpen ? typed : undefined) ?? fallback ?? "",
      computed: fallback === undefined ? writtenDefault(attribute) : undefined,
      sent: isOpen ? given : undefined,
    };
  });
  const problems = check(form, fields, elsewhere);
  return fields.map((field) => ({ ...field, problems: problems.filter(({ path }) => path === field.attribute.name) }));
}

export function sentValues(fields: readonly FormField[], group: Attribute["group"]): Values {
  return Object.fromEntries(
    fields.flatMap(({ attribute, sent }) =>
      attribute.group === group && sent !== undefined ? [[attribute.name, sent]] : [],
    ),
  );
}

export function textOfValue(value: Value): string {
  return typeof value === "string" ? value : value.join("\n");
}

/** The value as the engine stores it, or undefined if the attribute does not take it. */
export function accepted(attribute: Attribute, value: Value): Value | undefined {
  return unlessRefused(() => acceptValue(attribute, value));
}

interface Entry {
  readonly attribute: Attribute;
  readonly fallback?: Value;
  readonly given?: Value;
}

/** What was typed into a field that is now hidden decides nothing, and that can hide or show further fields. */
function settledStates(form: Form, entries: readonly Entry[]): Map<string, FieldState> {
  let open = entries;
  for (let round = 0; ; round++) {
    const counted = new Set(open);
    const values = entries.map((entry): [string, Value] => [
      entry.attribute.name,
      (counted.has(entry) ? entry.given : undefined) ?? entry.fallback ?? "",
    ]);
    const states = fieldStates(form, Object.fromEntries(values));
    // Rules that hide one another would go back and forth for ever.
    const next = (round > entries.length ? open : entries).filter(
      ({ attribute }) => states.get(attribute.name) === "visible",
    );
    if (next.length === open.length && next.every((entry) => counted.has(entry))) return states;
    open = next;
  }
}

function check(
  form: Form,
  fields: readonly Omit<FormField, "problems">[],
  elsewhere: ReadonlySet<string>,
): readonly Problem[] {
  const attributes = fields.map(({ attribute, state, computed }): [string, Attribute] => {
    const isUnknown = computed !== undefined || elsewhere.has(attribute.name);
    return [attribute.name, { ...attribute, state, ...(isUnknown && { default: [], required: false }) }];
  });
  const given = fields.flatMap(({ attribute: { name }, sent }) => (sent === undefined ? [] : [{ name, value: sent }]));
  try {
    resolveValues({ ...form, attributes: new Map(attributes), dependencies: [] }, given, NO_RUN, "all", (name) => name);
    return [];
  } catch (error) {
    if (error instanceof InvalidInput) return error.problems;
    throw error;
  }
}

/** An attribute's type can change under its value. One that its control cannot show counts as not typed. */
function fitting(attribute: Attribute, value: Value | undefined): Value | undefined {
  const { type, hideOptions } = attribute;
  if (value === undefined || type === "label") return undefined;
  if (type === "toggle" || (type === "select" && !hideOptions)) return accepted(attribute, value);
  return type === "list" ? value : textOfValue(value);
}

/** Undefined if it takes a run to know it. */
function plainDefault(attribute: Attribute): Value | undefined {
  const texts = attribute.default.map(constantText);
  if (!texts.every(isPlain)) return undefined;
  return accepted(attribute, texts.length > 1 ? texts : (texts[0] ?? "")) ?? texts.join("\n");
}

function isPlain(text: string | undefined): text is string {
  return text !== undefined && !/\$\{|%%|@@/.test(text) && unlessRefused(() => resolveAuthored(text, NO_RUN)) === text;
}

function writtenDefault(attribute: Attribute): string {
  return attribute.default
    .map((template) => template.map((part) => (typeof part === "string" ? part : part.source)).join(""))
    .join("\n");
}

function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}
