import * as z from "zod";
import { count, keys, oneOrMany, optional, text, textOrEmpty, word } from "./fields.js";

export const indirectValue = keys({
  env: optional(text, "The environment variable that holds the value."),
  file: optional(text, "The file that holds the value."),
});

export const connectionValues = z.record(z.string(), z.union([oneOrMany(textOrEmpty), indirectValue]));
export type ConnectionValues = z.output<typeof connectionValues>;

export const connectionSchema = keys({
  kind: optional(word("connection"), "Marks the document as a connection."),
  name: optional(text, "What jobs call this connection."),
  description: optional(text, "What it connects to."),
  plugin: optional(text, "The name of the plug-in that it is for."),
  maxCalls: optional(count(1), "The most calls that a host has under way on it at once."),
  values: connectionValues.describe("The plug-in's connection attributes."),
});
