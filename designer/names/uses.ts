// Where a plug-in writes the name of an attribute or a parameter.
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import { parseTemplate, placeholdersOf } from "../../runtime/expressions/index.js";
import type { Data, Path, YamlText } from "../text/index.js";

const DEFINING_KEYS = ["connection.*", "attributes.*"];
const USING_KEYS = ["show.*", "dependencies.*.when.*", "dependencies.*.set.*"];
const ACTION = String.raw`(pre|post|connectionTest|attributes/[^/]*/load|(connectionTest/)?steps/\d+)(/(verify|capture|abort|output|output/preRequest))?`;
const KEEPING_KEY = new RegExp(String.raw`^${ACTION}/rules/\d+/keep/[^/]*$`);
const KEEPING_VALUE = new RegExp(String.raw`^(${ACTION}/(rules/\d+/save|(rest|soap)/auth)|presets/[^/]*/auth)/keep$`);
const PRESET_VALUE = new RegExp(`^${ACTION}/rest/preset$`);
const CONDITION = new RegExp(String.raw`^(${ACTION}/(if|rules/\d+/when|values/when))(/((any|all)/\d+|not))*/[^/]*$`);

/** The paths of the values and keys that read `name`. Its definitions are not among them. */
export function usesOf(plugin: YamlText, name: string): Path[] {
  const within = (data: Data | undefined, path: Path): Path[] => {
    const key = path.at(-1);
    const inKey = typeof key === "string" && (key === name ? isUsingKey(path) : placesOf(name, key).length > 0);
    const inValue = typeof data === "string" && placesOf(name, data).length > 0;
    const children = Array.isArray(data) ? [...data.entries()] : isMap(data) ? Object.entries(data) : [];
    return [
      ...(inKey || inValue ? [path] : []),
      ...children.flatMap(([step, child]) => within(child, [...path, step])),
    ];
  };
  return within(plugin.data, []);
}

/** Whether the key or the value at `path` is the bare name of an attribute or a parameter. */
export function holdsName(path: Path, role: "key" | "value"): boolean {
  if (role === "value") return KEEPING_VALUE.test(spelt(path));
  return isUsingKey(path) || DEFINING_KEYS.some((pattern) => matches(path, pattern)) || KEEPING_KEY.test(spelt(path));
}

/** Whether `path` is that of a selector in a step's `if`, or in a `when` that reads a reply. */
export function isCondition(path: Path): boolean {
  return CONDITION.test(spelt(path));
}

export function holdsPreset(path: Path): boolean {
  return PRESET_VALUE.test(spelt(path));
}

/** Whether `path` reads as `pattern`, in which `*` is any one key. */
export function matches(path: Path, pattern: string): boolean {
  const keys = pattern.split(".");
  return keys.length === path.length && keys.every((key, index) => key === "*" || key === path[index]);
}

function isUsingKey(path: Path): boolean {
  return USING_KEYS.some((pattern) => matches(path, pattern));
}

function spelt(path: Path): string {
  return path.map((key) => String(key).replaceAll("/", "_")).join("/");
}

export function renameInTemplate(text: string, from: string, to: string): string {
  return placesOf(from, text).reduceRight((rest, at) => rest.slice(0, at) + to + rest.slice(at + from.length), text);
}

/** The offsets of `name` in the placeholders of `text`. */
function placesOf(name: string, text: string): number[] {
  if (!text.includes(`{{${name}`)) return [];
  try {
    let read = 0;
    return placeholdersOf(parseTemplate(text)).flatMap((placeholder) => {
      const start = text.indexOf(placeholder.source, read);
      read = start + placeholder.source.length;
      return placeholder.space === "job" && placeholder.name === name ? [start + 2] : [];
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    // One mistyped filter must not hide the uses around it.
    return Array.from(text.matchAll(/\{\{([^\s{}|:]+)[^{}]*\}\}/g))
      .filter(([source, written]) => written === name && !/\| *literal\}\}$/.test(source))
      .map(({ index }) => index + 2);
  }
}
