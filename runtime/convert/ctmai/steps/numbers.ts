import type { Fields } from "../source/fields.js";

/** A count, or with a `unit` a duration. It can be a template. Undefined leaves our default in force. */
export function translateNumber(source: Fields, key: string, unit: "s" | "m" | "" = ""): string | undefined {
  const text = source.template(key, source.setting(key));
  if (text === "") return undefined;
  const isUsable = unit === "" ? /^\d{1,9}$/.test(text) : /^\d{1,6}(\.\d+)?$/.test(text) && Number(text) > 0;
  if (isUsable || text.includes("{{")) return text + unit;
  source.warn(key, `"${key}" is not a usable number, so the default holds`);
  return undefined;
}
