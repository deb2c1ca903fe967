// Small tools for building a document as plain data.
import { isMap } from "../../definitions/index.js";

/** The key of a comment that is written above an object. */
export const COMMENT = Symbol("comment");

export function withComment<T extends object>(comment: string, value: T): T {
  return { ...value, [COMMENT]: comment };
}

/** `value` without the keys that say nothing: those that are undefined, or an empty list or map. */
export function compact<T extends object>(value: T): T {
  const says = (item: unknown): boolean =>
    typeof item === "object" && item !== null ? Object.keys(item).length > 0 : item !== undefined;
  return Object.fromEntries(Object.entries(value).filter(([, item]) => says(item))) as T;
}

/** For leaving out what is the default anyway. */
export function unless<T>(usual: T, value: T): T | undefined {
  return value === usual ? undefined : value;
}

export function same(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function isDeeperThan(levels: number, value: unknown): boolean {
  if (typeof value !== "object" || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => isDeeperThan(levels - 1, item));
}

/** The names in the plain `{{placeholders}}` anywhere in `value`, each once. */
export function namesIn(value: unknown): string[] {
  const placeholders = JSON.stringify([value]).matchAll(/\{\{([\p{L}\p{N}_-]+)\}\}/gu);
  return [...new Set(Array.from(placeholders, ([, name = ""]) => name))];
}

/** The parameters that anything in `value` sets. */
export function keptIn(value: unknown): string[] {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, item]) => {
    if (key !== "keep") return keptIn(item);
    return isMap(item) ? Object.keys(item) : [String(item)];
  });
}

/** `wanted`, or the first of `wanted 2`, `wanted 3` and so on that is not taken. It is then taken. */
export function claim(wanted: string, taken: Set<string>, separator = " "): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}${separator}${count}`;
  taken.add(name);
  return name;
}
