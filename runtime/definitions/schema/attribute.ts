import * as z from "zod";
import { flag, keys, oneOrMany, optional, text, word } from "./fields.js";
import { load } from "./step.js";

export const fieldState = word("visible", "hidden", "readonly");
export type FieldState = z.output<typeof fieldState>;

const attributeType = word("text", "textarea", "select", "toggle", "label", "password", "list", "lookup", "file");
export type AttributeType = z.output<typeof attributeType>;

const option = z.union([
  text,
  keys({ value: text.describe("What templates see."), label: optional(text, "What users see.") }),
]);

export const attribute = z
  .preprocess(
    (value) => value ?? {},
    keys({
      label: optional(text, "What users see beside the field."),
      description: optional(text, "Help for users."),
      type: optional(attributeType, "The kind of field. Default: text."),
      default: optional(oneOrMany(text), "The value when none is given. It can hold expressions."),
      required: optional(flag, "The value cannot be empty."),
      state: optional(fieldState, "Whether users see and can change the field. Default: visible."),
      secret: optional(flag, "Show the value as ****** everywhere, as a password is."),
      resolveOnRerun: optional(flag, "Resolve the value's expressions again on a rerun."),
      env: optional(text, "Give the value to commands in this environment variable; true uses the attribute's name."),
      addToPath: optional(flag, "Append the value to the PATH of commands."),
      whenEmpty: optional(text, "What templates see when the value is empty."),
      prefix: optional(text, "Put before a value that is not empty; in a list, before each item."),
      suffix: optional(text, "Put after a value that is not empty; in a list, after each item."),
      separator: optional(text, "Put between a list's items. Default: a blank."),
      options: optional(z.array(option).min(1), "The choices of a select."),
      hideOptions: optional(flag, "Users type one of the options, and are not shown them."),
      checked: optional(text, "What templates see when a toggle is on. Default: true."),
      unchecked: optional(text, "What templates see when a toggle is off. Default: false."),
      allow: optional(word("all", "alphanumeric", "numbers", "letters"), "The characters that a value may hold."),
      exclude: optional(text, "Characters that a value may not hold."),
      load: optional(load, "How a lookup's load button gets its choices."),
    }),
  )
  .meta({ id: "attribute", type: ["object", "null"] });
export type AttributeDefinition = z.output<typeof attribute>;

const choice = z.union([
  oneOrMany(text),
  keys({
    equals: optional(oneOrMany(text), "It has this value, or one of these."),
    notEquals: optional(oneOrMany(text), "It has none of these values."),
  }),
]);

export const dependency = keys({
  when: z.record(z.string(), choice).describe("Selects or toggles, each with the value that it must have."),
  set: z.record(z.string(), fieldState).describe("Other attributes, each with the state that it then gets."),
});
export type DependencyDefinition = z.output<typeof dependency>;
