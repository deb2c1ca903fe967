import { toList } from "../../definitions/index.js";
import { type Piece, type Scope, type Template, type Value, fill, plainText } from "../../expressions/index.js";
import type { Attribute } from "../plugin.js";

/** What templates see of an attribute: its value inside the texts that the author wrote around it. */
export function formatValue(attribute: Attribute, value: string | readonly string[], scope: Scope): Value {
  const { type, name, prefix, suffix, separator, whenEmpty } = attribute;
  const filled = (template: Template = []): Piece[] => fill(template, scope);
  if (type === "toggle") {
    const on = value === "true";
    return { ...asArguments(filled(on ? attribute.checked : attribute.unchecked)), json: String(on) };
  }

  const items = value === "" ? [] : toList(value);
  const json = type === "list" ? JSON.stringify(items) : undefined;
  if (items.length === 0 && whenEmpty) return { text: plainText(filled(whenEmpty)), json };
  if (type !== "list" && !prefix && !suffix) return { text: items.join("") };

  const pieces = items.flatMap((text, index): Piece[] => [
    index === 0 ? "" : separator,
    ...filled(prefix),
    { source: name, text },
    ...filled(suffix),
  ]);
  return /^\s+$/.test(separator) ? { ...asArguments(pieces), json } : { text: plainText(pieces), json };
}

/** The author's blanks separate arguments; those in a value never do. */
function asArguments(pieces: readonly Piece[]): Value {
  const words: string[] = [];
  let open = false;
  for (const piece of pieces) {
    const isValue = typeof piece !== "string";
    for (const part of isValue ? [piece.text] : (piece.match(/\s+|\S+/g) ?? [])) {
      if (!isValue && part.trim() === "") open = false;
      else words.push((open ? (words.pop() ?? "") : "") + part);
      open ||= isValue || part.trim() !== "";
    }
  }
  return { text: plainText(pieces), words };
}
