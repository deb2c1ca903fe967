// A draft can hold anything anywhere. These give what a form expects, or else an empty one.
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import type { Data, Path } from "../text/index.js";

export function textOf(data: Data | undefined): string {
  return typeof data === "string" ? data : "";
}

export function listOf(data: Data | undefined): readonly Data[] {
  return Array.isArray(data) ? data : [];
}

export function mapOf(data: Data | undefined): Readonly<Record<string, Data | undefined>> {
  return isMap(data) ? data : {};
}

export function keysOf(data: Data | undefined): string[] {
  return Object.keys(mapOf(data));
}

/** The text, or none if it is anything else. */
export function textsOf(data: Data | undefined): string[] {
  return typeof data === "string" ? [data] : [];
}

export function isOn(data: Data | undefined): boolean {
  return parseFlag(textOf(data)) === true;
}

export function at(data: Data | undefined, ...path: Path): Data | undefined {
  return path.reduce((inner, key) => {
    if (Array.isArray(inner)) return inner[Number(key)];
    return isMap(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined;
  }, data);
}

/** `json` as the plug-in's text would give it back, where numbers and booleans are text. */
export function asData(json: unknown): Data {
  if (Array.isArray(json)) return json.map(asData);
  if (typeof json === "number" || typeof json === "boolean") return String(json);
  if (!isMap(json)) return typeof json === "string" ? json : null;
  const entries = Object.entries<unknown>(json).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries.map(([key, value]) => [key, asData(value)]));
}
