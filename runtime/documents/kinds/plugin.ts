import { pluginSchema } from "../../definitions/index.js";
import { type Compilation, compilePlugin } from "../../pipeline/index.js";
import type { Kind } from "../kind.js";

export const pluginKind: Kind<Compilation> = {
  name: "plugin",
  noun: "plug-in",
  schema: pluginSchema,
  read: (place) => compilePlugin(place),
};
