import { type Place, Refusal } from "../../definitions/index.js";
import { encodeHeader, fill, isHttpToken, outline } from "../../expressions/index.js";
import type { Pair } from "../call.js";
import type { Fill } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { Compiler } from "./compiler.js";

/** By lower-case name, so that a call's header replaces its preset's. A templated name that is empty sends nothing. */
export type Headers = ReadonlyMap<string, Fill<Pair | undefined>>;

export function compileHeaders(
  written: Readonly<Record<string, string>> | undefined,
  place: Place,
  compiler: Compiler,
): Headers {
  const headers = new Map<string, Fill<Pair | undefined>>();
  for (const [key, text] of Object.entries(written ?? {})) {
    const at = place.at(key);
    if (headers.has(key.toLowerCase())) at.key.error(`the header ${key} is set twice`);
    const name = compiler.parsed(key, at.key, (filled) => checkToken(filled, "a header's name"));
    const value = compiler.template(text, at);
    at.attempt(() => encodeHeader(key, outline(value, false)));
    headers.set(key.toLowerCase(), (scope) => {
      const filled = name(scope);
      return filled === undefined ? undefined : [filled, encodeHeader(filled, fill(value, scope))];
    });
  }
  return headers;
}

export function fillHeaders(headers: Headers, scope: JobScope): Pair[] {
  const pairs: Pair[] = [];
  for (const header of headers.values()) {
    const pair = header(scope);
    if (pair) pairs.push(pair);
  }
  return pairs;
}

export function checkToken(text: string, what: string): string {
  if (!isHttpToken(text)) throw new Refusal(`"${text}" cannot be ${what}`);
  return text;
}
