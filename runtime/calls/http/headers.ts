import type { Pair } from "../../pipeline/index.js";

/** `name` is in lower case. */
export function headerValue(headers: readonly Pair[], name: string): string | undefined {
  return headers.find(([written]) => written.toLowerCase() === name)?.[1];
}

export function withoutHeaders(headers: readonly Pair[], names: RegExp): Pair[] {
  return headers.filter(([name]) => !names.test(name));
}

/** A parameter of a Content-Type, such as its charset. */
export function typeParameter(contentType: string | undefined, name: string): string | undefined {
  for (const [, key = "", quoted, bare] of contentType?.matchAll(/;\s*([\w-]+)\s*=\s*(?:"([^"]+)"|([^\s;,"]+))/g) ??
    []) {
    if (key.toLowerCase() === name) return quoted ?? bare;
  }
  return undefined;
}

/** What a request carries unless it has a header of that name. */
export const DEFAULT_HEADERS: readonly Pair[] = [
  ["User-Agent", "jobwright"],
  ["Accept", "*/*"],
  ["Accept-Encoding", "gzip, deflate, br"],
  ["Connection", "keep-alive"],
];
