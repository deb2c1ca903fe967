import { pluginJsonSchema, testJsonSchema } from "../../definitions/index.js";

export type SchemaKind = "plugin" | "test";

export function schema(kind: SchemaKind): void {
  process.stdout.write(`${JSON.stringify(kind === "plugin" ? pluginJsonSchema() : testJsonSchema(), undefined, 2)}\n`);
}
