// Which settings go with which type of attribute.
import { type AttributeType, parseFlag } from "../../runtime/definitions/index.js";
import { TYPES_OF } from "../../runtime/pipeline/index.js";
import { listOf, mapOf, textOf } from "../draft/data.js";
import type { Data, Written } from "../text/index.js";

export const TYPES: Record<AttributeType, { readonly label: string; readonly help: string }> = {
  text: { label: "Text box", help: "One line of text" },
  textarea: { label: "Text area", help: "Several lines of text" },
  password: { label: "Password", help: "Masked wherever it shows" },
  select: { label: "Drop-down list", help: "One of the options that you list" },
  toggle: { label: "Toggle", help: "On or off" },
  list: { label: "List", help: "Any number of items" },
  lookup: { label: "Lookup", help: "A text box whose button loads choices" },
  file: { label: "Text file", help: "The text of a file that users load" },
  label: { label: "Caption", help: "A heading or a note, with no value" },
};

const WITH_VALUE = (Object.keys(TYPES) as AttributeType[]).filter((type) => type !== "label");

const OFFERED_FOR = {
  default: WITH_VALUE,
  required: WITH_VALUE,
  env: WITH_VALUE,
  addToPath: WITH_VALUE,
  resolveOnRerun: WITH_VALUE,
  ...TYPES_OF,
  // A password is secret whatever this says.
  secret: TYPES_OF.secret.filter((type) => type !== "password"),
} satisfies Record<string, readonly AttributeType[]>;

export type Setting = keyof typeof OFFERED_FOR;
export const SETTINGS = Object.keys(OFFERED_FOR) as Setting[];

export function fits(setting: Setting, type: AttributeType): boolean {
  return (OFFERED_FOR[setting] as readonly AttributeType[]).includes(type);
}

export function typeOf(attribute: Data | undefined): AttributeType {
  const written = textOf(mapOf(attribute).type).toLowerCase();
  return Object.hasOwn(TYPES, written) ? (written as AttributeType) : "text";
}

/** A connection cannot have a lookup. */
export function typesIn(section: string): AttributeType[] {
  return (Object.keys(TYPES) as AttributeType[]).filter((type) => type !== "lookup" || section !== "connection");
}

export function optionValue(option: Data | undefined): string {
  return textOf(option) || textOf(mapOf(option).value);
}

/** The keys to write, and with undefined those to remove, so that `attribute` is a valid one of `type`. */
export function changesForType(
  attribute: Data | undefined,
  type: AttributeType,
  plugin: Data | undefined,
): Record<string, Written | undefined> {
  const written = mapOf(attribute);
  const misfits = SETTINGS.filter((setting) => setting in written && !fits(setting, type));
  const changes: Record<string, Written | undefined> = {
    ...Object.fromEntries(misfits.map((setting) => [setting, undefined])),
    type: type === "text" ? undefined : type,
  };
  const fallback = textOf(written.default);
  if (type === "select" && !written.options) changes.options = [...new Set([fallback || "first", "second"])];
  if (type === "lookup" && !written.load) changes.load = starterLoad(plugin);
  const options = listOf(written.options).map(optionValue);
  const isLost =
    (Array.isArray(written.default) && type !== "list") ||
    (type === "toggle" && parseFlag(fallback) === undefined) ||
    (type === "select" && options.length > 0 && !options.includes(fallback));
  if (isLost && "default" in written) changes.default = undefined;
  return changes;
}

function starterLoad(plugin: Data | undefined): Written {
  const [preset] = Object.keys(mapOf(mapOf(plugin).presets));
  return preset === undefined ? { command: "echo first\necho second\n" } : { rest: { preset }, values: "$[*].name" };
}
