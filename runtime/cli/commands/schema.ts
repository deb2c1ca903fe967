import { pluginJsonSchema } from "../../definitions/index.js";

export function schema(): void {
  process.stdout.write(`${JSON.stringify(pluginJsonSchema(), undefined, 2)}\n`);
}
