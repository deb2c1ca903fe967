// Which values an attribute takes. Messages never quote a secret.
import { Refusal, parseFlag, suggest, toList } from "../../definitions/index.js";
import { jsonItems } from "../../rules/index.js";
import type { Attribute } from "../plugin.js";

const ALLOWED = {
  alphanumeric: { pattern: /[^\p{L}\p{M}\p{Nd}]/u, words: "letters and digits" },
  numbers: { pattern: /\D/u, words: "digits" },
  letters: { pattern: /[^\p{L}\p{M}]/u, words: "letters" },
};

/** The value in its stored form. Throws a Refusal if the attribute does not take it. */
export function acceptValue(attribute: Attribute, given: string | readonly string[]): string | readonly string[] {
  const { name, type } = attribute;
  if (type === "list") {
    const items = typeof given !== "string" ? given : (jsonItems(given) ?? given.split(/\r?\n/).filter(Boolean));
    for (const item of items) checkCharacters(attribute, item);
    return items;
  }
  const [text = "", ...more] = toList(given);
  if (more.length > 0) throw new Refusal(`"${name}" takes one value, but was given ${more.length + 1}`);
  if (type === "toggle") return acceptToggle(attribute, text);
  if (type === "select") return text && acceptOption(attribute, text);
  if (type === "label" && text !== "") throw new Refusal(`"${name}" is a caption, and takes no value`);
  checkCharacters(attribute, text);
  return text;
}

/** A default that is one text is read as a user's would be: for a list, as JSON or as one item a line. */
export function acceptDefault(attribute: Attribute, texts: readonly string[]): string | readonly string[] {
  return acceptValue(attribute, texts.length > 1 ? texts : (texts[0] ?? ""));
}

function acceptToggle({ name }: Attribute, text: string): string {
  const on = text === "" ? false : parseFlag(text);
  if (on === undefined)
    throw new Refusal(`"${name}" is a toggle, and cannot be "${text}"`, { fix: "Use true or false." });
  return String(on);
}

/** By its value, else by its label, else by either in another letter case if that leaves no doubt. */
function acceptOption({ name, options, hideOptions }: Attribute, text: string): string {
  const folded = text.toLowerCase();
  const alike = options.filter(({ value, label }) => value.toLowerCase() === folded || label.toLowerCase() === folded);
  const option =
    options.find(({ value }) => value === text) ??
    options.find(({ label }) => label === text) ??
    (alike.length === 1 ? alike[0] : undefined);
  if (option) return option.value;
  const fix = hideOptions ? undefined : suggest(text, new Set(options.map(({ value, label }) => value || label)));
  throw new Refusal(`"${text}" is not an option of "${name}"`, { fix });
}

function checkCharacters({ name, allow, exclude, secret }: Attribute, text: string): void {
  const stranger = allow === "all" ? undefined : ALLOWED[allow].pattern.exec(text)?.[0];
  if (allow !== "all" && stranger !== undefined) {
    const culprit = secret ? "" : `, but this holds ${JSON.stringify(stranger)}`;
    throw new Refusal(`"${name}" takes only ${ALLOWED[allow].words}${culprit}`);
  }
  const excluded = Array.from(exclude).find((character) => text.includes(character));
  if (excluded === undefined) return;
  throw new Refusal(`"${name}" cannot hold ${secret ? `any of ${JSON.stringify(exclude)}` : JSON.stringify(excluded)}`);
}
