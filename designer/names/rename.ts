import { Refusal, isName, parseFlag } from "../../runtime/definitions/index.js";
import { RESERVED_NAMES } from "../../runtime/pipeline/index.js";
import { isOn, keysOf } from "../draft/data.js";
import { YamlText } from "../text/index.js";
import { type Files, renameInTests } from "./in-tests.js";
import { parametersOf } from "./parameters.js";
import { holdsName, holdsPreset, matches, renameInTemplate } from "./uses.js";

/** A plug-in's text, and the files beside it by their names. */
export interface Sources {
  readonly text: string;
  readonly files: Files;
}

const ANOTHER = { fix: "Choose another." };

/** Renames an attribute or a runtime parameter with all its uses. A name that is taken or not allowed is a Refusal. */
export function renameName(sources: Sources, from: string, to: string): Sources {
  if (from === to) return sources;
  const plugin = YamlText.of(sources.text);
  const section = ["connection", "attributes"].find((key) => plugin.get([key, from]) !== undefined);
  const taken = [
    ...keysOf(plugin.get(["connection"])),
    ...keysOf(plugin.get(["attributes"])),
    ...parametersOf(plugin.data),
  ];
  if (!isName(to)) throw new Refusal("a name holds only letters, digits, _ and -, and no blanks");
  if (taken.includes(to)) throw new Refusal(`the name "${to}" is taken`, ANOTHER);
  if (section && RESERVED_NAMES.includes(to.toLowerCase())) throw new Refusal(`"${to}" is a reserved name`, ANOTHER);

  const { text } = (section ? withOwnVariable(plugin, section, from) : plugin).rewrite((written, path, role) =>
    written === from && holdsName(path, role) ? to : renameInTemplate(written, from, to),
  );
  return { ...sources, text, files: renameInTests(sources.files, plugin.data, from, to) };
}

/** `env: true` names the variable after the attribute, and scripts go on reading that name. */
function withOwnVariable(plugin: YamlText, section: string, name: string): YamlText {
  const path = [section, name, "env"];
  if (!isOn(plugin.get(path)) || !/^[A-Za-z_]\w*$/.test(name)) return plugin;
  if (parseFlag(name) === undefined) return plugin.set(path, name);
  throw new Refusal(`commands get this attribute as the variable ${name}, which "env" cannot name`, {
    fix: "Give it another variable first.",
  });
}

export function renamePreset(plugin: YamlText, from: string, to: string): YamlText {
  if (from !== to && plugin.get(["presets", to]) !== undefined)
    throw new Refusal(`there is already a preset "${to}"`, ANOTHER);
  return plugin.rewrite((written, path, role) =>
    written === from && (role === "key" ? matches(path, "presets.*") : holdsPreset(path)) ? to : written,
  );
}
