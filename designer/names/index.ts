import { isMap, isName } from "../../runtime/definitions/index.js";
import type { Data, Path, YamlText } from "../text/index.js";

export interface KnownName {
  readonly name: string;
  readonly kind: "connection" | "job" | "parameter" | "run";
  readonly label?: string;
}

export interface Sources {
  readonly text: string;
  readonly files: Readonly<Record<string, string>>;
}

import { YamlText as Text } from "../text/index.js";

const entriesOf = (data: Data | undefined): [string, Data][] => (isMap(data) ? Object.entries(data) : []);
const at = (data: Data | undefined, key: string): Data | undefined => (isMap(data) ? data[key] : undefined);

function walk(data: Data | undefined, path: Path = []): [Path, Data][] {
  if (data === undefined) return [];
  const children = Array.isArray(data) ? [...data.entries()] : entriesOf(data);
  return [[path, data], ...children.flatMap(([key, child]) => walk(child, [...path, key]))];
}

export function parametersOf(plugin: Data | undefined): string[] {
  const keeps = walk(plugin).filter(([path]) => path.at(-1) === "keep");
  return [
    ...new Set(
      keeps.flatMap(([, keep]) => (typeof keep === "string" ? [keep] : entriesOf(keep).map(([name]) => name))),
    ),
  ];
}

export function namesAt(plugin: Data | undefined, path: Path): KnownName[] {
  const attributes = (key: string, kind: KnownName["kind"]): KnownName[] =>
    entriesOf(at(plugin, key)).map(([name]) => ({ name, kind }));
  return [
    ...attributes("attributes", "job"),
    ...attributes("connection", "connection"),
    ...(path.includes("default") ? [] : parametersOf(plugin)).map((name) => ({ name, kind: "parameter" as const })),
    ...["run.id", "run.checkpoint", "run.scheduledFor"].map((name) => ({ name, kind: "run" as const })),
  ];
}

export function usesOf(plugin: YamlText, name: string): Path[] {
  return walk(plugin.data).flatMap(([path, data]) =>
    typeof data === "string" && data.includes(`{{${name}}}`) ? [path] : [],
  );
}

export function faultInNewName(plugin: Data | undefined, name: string): string | undefined {
  if (!isName(name)) return "A name holds only letters, digits, _ and -, and no blanks.";
  return namesAt(plugin, []).some((known) => known.name.toLowerCase() === name.toLowerCase())
    ? `"${name}" is taken.`
    : undefined;
}

export function renameName(sources: Sources, from: string, to: string): Sources {
  let plugin = Text.of(sources.text.replaceAll(`{{${from}}}`, `{{${to}}}`));
  for (const [path] of walk(plugin.data).reverse()) {
    if (path.at(-1) === from && ["attributes", "connection", "keep", "show", "set"].includes(String(path.at(-2))))
      plugin = plugin.renameKey(path, to);
  }
  return { ...sources, text: plugin.text };
}

export function renameStep(sources: Sources, index: number, to: string): Sources {
  return { ...sources, text: Text.of(sources.text).set(["steps", index, "name"], to || undefined).text };
}

export function renamePreset(plugin: YamlText, from: string, to: string): YamlText {
  const uses = walk(plugin.data).filter(([path, data]) => path.at(-1) === "preset" && data === from);
  return uses.reduce((text, [path]) => text.set(path, to), plugin.renameKey(["presets", from], to));
}
