// `append` is a flag for everything, or a map whose defaults depend on what makes the call.
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import { textOf } from "../draft/data.js";
import type { Data, Written } from "../text/index.js";
import type { Role } from "./parts.js";

const KEYS = ["request", "response", "stderr"] as const;
export type AppendKey = (typeof KEYS)[number];

export function isAppendedByDefault(role: Role, key: AppendKey): boolean {
  if (key === "request") return role !== "output" && role !== "preRequest";
  return key === "stderr" || role !== "preRequest";
}

export function isAppended(append: Data | undefined, role: Role, key: AppendKey): boolean {
  if (key === "response" && hasFilter(append)) return true;
  return parseFlag(textOf(isMap(append) ? append[key] : append)) ?? isAppendedByDefault(role, key);
}

export function hasFilter(append: Data | undefined): boolean {
  const response = isMap(append) ? (append.response ?? undefined) : undefined;
  return response !== undefined && parseFlag(textOf(response)) === undefined;
}

/** The map that says what a flag says. */
export function spelledOut(append: Data | undefined, role: Role): Written {
  const unusual = KEYS.filter((key) => isAppended(append, role, key) !== isAppendedByDefault(role, key));
  return Object.fromEntries(unusual.map((key) => [key, isAppended(append, role, key)]));
}
