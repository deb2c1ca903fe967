// Names with values, which an export holds as `a=1&b=2`, as a list, or both.
import type { Fields } from "../source/fields.js";
import { reportNamedSecret } from "../source/secrets.js";

export type Pair = readonly [name: string, value: string];

/** An `&` that no `name=` follows is part of a value. */
export function parsePairs(source: Fields, key: string): Pair[] {
  const parts = source
    .template(key, source.setting(key))
    .replace(/&$/, "")
    .split(/\r?\n|&(?=[^&=\n]+=)/);
  return parts.flatMap((part): Pair[] => {
    const equals = part.indexOf("=");
    if (equals > 0) return [[part.slice(0, equals).trim(), part.slice(equals + 1)]];
    if (part.trim() !== "") source.refuse(key, `a part of "${key}" is not NAME=VALUE`);
    return [];
  });
}

/** Headers by name. HTTP reads one that is sent twice as a list, so that is how it is written. */
export function translateHeaders(source: Fields, listKey: string, textKey: string): Record<string, string> {
  const listed = source.list(listKey).flatMap((pair): Pair[] => {
    pair.ignore(["uid"]);
    const [name, value] = [pair.template("key", pair.setting("key")), pair.template("value")];
    if (name === "" && value !== "") pair.warn("key", "a header without a name is left out");
    return name === "" ? [] : [[name, value]];
  });
  const strays = listed.length === 0 ? [] : source.setting(textKey).matchAll(/(?:^|&)([\w-]+)=/g);
  for (const [, name = ""] of strays) {
    if (listed.some(([other, value]) => other === name || value.includes(`&${name}=`))) continue;
    source.warn(textKey, `the header ${name} is not sent, because "${listKey}" lacks it`);
  }

  const headers = new Map<string, Pair>();
  for (const [written, text] of listed.length > 0 ? listed : parsePairs(source, textKey)) {
    reportNamedSecret(source, listed.length > 0 ? listKey : textKey, written, text.trim());
    const key = written.toLowerCase();
    const [name = key === "content-type" ? "Content-Type" : written, earlier] = headers.get(key) ?? [];
    const values = new Set([earlier ?? text.trim(), text.trim()]);
    headers.set(key, [name, [...values].join(key === "cookie" ? "; " : ", ")]);
  }
  // The real length is sent.
  headers.delete("content-length");
  return Object.fromEntries(headers.values());
}
