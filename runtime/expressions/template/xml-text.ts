import { Refusal } from "../../definitions/index.js";

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

// oxlint-disable-next-line no-control-regex -- these are the characters that XML 1.0 has no spelling for
const NOT_XML = /[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Surrogate}]/u;

/** `text` as XML character data. A parser would turn a literal CR, and in an attribute any break or tab, into another character. */
export function escapeXml(text: string, place: "content" | "attribute" = "content"): string {
  refuseNonXml(text);
  const special = place === "content" ? /[&<>"'\r]/g : /[&<>"'\r\n\t]/g;
  return text.replace(special, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

export function refuseNonXml(text: string): void {
  const code = NOT_XML.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
  if (code !== undefined) throw new Refusal(`a value holds the character U+${code}, which XML cannot carry`);
}
