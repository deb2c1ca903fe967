// A draft can hold anything anywhere, so these take whatever is there.
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import type { Data, Path } from "../text/index.js";

export function at(data: Data | undefined, ...path: Path): Data | undefined {
  return path.reduce((inner, key) => {
    if (Array.isArray(inner)) return inner[Number(key)];
    return isMap(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined;
  }, data);
}

export function keysOf(data: Data | undefined): string[] {
  return isMap(data) ? Object.keys(data) : [];
}

export function itemsOf(data: Data | undefined): Data[] {
  return Array.isArray(data) ? data : [];
}

export function textsOf(data: Data | undefined): string[] {
  return typeof data === "string" ? [data] : [];
}

export function isOn(data: Data | undefined): boolean {
  return typeof data === "string" && parseFlag(data) === true;
}

/** Whether `path` reads as `pattern`, in which `*` is any one key. */
export function matches(path: Path, pattern: string): boolean {
  const keys = pattern.split(".");
  return keys.length === path.length && keys.every((key, index) => key === "*" || key === path[index]);
}
