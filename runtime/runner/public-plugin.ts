// What the library shows of a plug-in. The compiled form stays out of reach, and so is free to change.
import {
  type AttributeType,
  DEFAULT_LIMITS,
  type FieldState,
  type Limits,
  type Problem,
} from "../definitions/index.js";
import { type PluginFile, openPlugin } from "./files/plugin.js";

/** A checked plug-in. Load it once and run it as often as you like. */
export interface PublicPlugin {
  readonly name: string;
  readonly title: string;
  readonly description?: string;
  readonly attributes: readonly {
    readonly name: string;
    readonly group: "connection" | "job";
    readonly type: AttributeType;
    readonly label: string;
    readonly description?: string;
    readonly required: boolean;
    readonly state: FieldState;
  }[];
  readonly warnings: readonly Problem[];
}

const compiled = new WeakMap<PublicPlugin, PluginFile>();

export function publish(file: PluginFile): PublicPlugin {
  const { name, title, description, warnings } = file;
  const attributes = Array.from(
    file.attributes.values(),
    ({ name, group, type, label, description, required, state }) => ({
      name,
      group,
      type,
      label,
      description,
      required,
      state,
    }),
  );
  const plugin = { name, title, description, attributes, warnings };
  compiled.set(plugin, file);
  return plugin;
}

export async function pluginBehind(plugin: PublicPlugin | string, limits?: Partial<Limits>): Promise<PluginFile> {
  const file =
    typeof plugin === "string" ? await openPlugin(plugin, { ...DEFAULT_LIMITS, ...limits }) : compiled.get(plugin);
  if (!file) throw new TypeError("The plug-in must be a path, or come from loadPlugin or parsePlugin");
  return file;
}
