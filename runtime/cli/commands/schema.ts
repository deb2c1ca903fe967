import { pluginJsonSchema, testJsonSchema } from "../../definitions/index.js";
import { jsonSchemaOf, kindNamed } from "../../documents/index.js";
import type { DocumentKind } from "../../protocol/index.js";

export type SchemaKind = DocumentKind | "test";

export function schema(name: SchemaKind): void {
  const kind = name === "plugin" ? undefined : kindNamed(name);
  const printed = kind ? jsonSchemaOf(kind) : name === "test" ? testJsonSchema() : pluginJsonSchema();
  process.stdout.write(`${JSON.stringify(printed, undefined, 2)}\n`);
}
