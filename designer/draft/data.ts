// A draft can hold anything anywhere. These give what a form expects, or else an empty one.
import { isMap } from "../../runtime/definitions/index.js";
import type { Data } from "../text/index.js";

export function textOf(data: Data | undefined): string {
  return typeof data === "string" ? data : "";
}

export function listOf(data: Data | undefined): readonly Data[] {
  return Array.isArray(data) ? data : [];
}

export function mapOf(data: Data | undefined): Readonly<Record<string, Data | undefined>> {
  return isMap(data) ? data : {};
}
