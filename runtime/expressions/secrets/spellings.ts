// The ways in which a secret is written once a URL, JSON, XML or base64 has carried it.
import { base64 } from "../template/base64.js";

/** For each character of a secret in turn, its possible spellings. Encoders differ, so any mix of them counts. */
export type Spelling = readonly (readonly string[])[];

const XML_NAMES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

// A shorter part of a secret tells little, and would hide innocent text.
const SHORTEST_FRAGMENT = 6;
const SHORTEST_LINE = 16;

export function spellingsOf(secret: string): Spelling[] {
  const lines = secret.split(/\r?\n/).map((line) => line.trim());
  const forms = new Set([secret.trim(), ...lines.filter((line) => line.length >= SHORTEST_LINE), ...inBase64(secret)]);
  return [...forms].map((form) => Array.from(form, spellCharacter));
}

/** Inside longer base64, such as `user:password`, a secret starts at one of three offsets and shares its edges. */
function inBase64(secret: string): string[] {
  const length = new TextEncoder().encode(secret).length;
  const fragments = [0, 1, 2].flatMap((offset) => {
    const encoded = base64(secret, offset);
    const start = Math.ceil((offset * 4) / 3);
    return [encoded.slice(start), encoded.slice(start, Math.floor(((offset + length) * 4) / 3))];
  });
  const forms = [base64(secret), ...fragments.filter((fragment) => fragment.length >= SHORTEST_FRAGMENT)];
  return forms.flatMap((form) => [form, form.replaceAll("+", "-").replaceAll("/", "_")]);
}

const known = new Map<string, readonly string[]>();

function spellCharacter(character: string): readonly string[] {
  let spellings = known.get(character);
  if (!spellings) {
    spellings = /[A-Za-z\d]/.test(character) ? [character] : [...new Set(escapesOf(character))];
    if (character < "\u0100") known.set(character, spellings);
  }
  return spellings;
}

function escapesOf(character: string): string[] {
  const code = character.codePointAt(0) ?? 0;
  const bytes = [...new TextEncoder().encode(character)];
  const units = character.split("").map((unit) => unit.charCodeAt(0));
  const hex = (prefix: string, numbers: readonly number[], width: number): string[] => {
    const digits = numbers.map((number) => number.toString(16).padStart(width, "0"));
    return [digits, digits.map((digit) => digit.toUpperCase())].map((each) => prefix + each.join(prefix));
  };
  const json = [JSON.stringify(character).slice(1, -1), ...hex("\\u", units, 4), ...(character === "/" ? ["\\/"] : [])];
  const name = XML_NAMES[character];
  return [
    character,
    ...hex("%", bytes, 2),
    ...hex("%25", bytes, 2),
    ...json,
    ...json.map((escape) => JSON.stringify(escape).slice(1, -1)),
    ...json.filter((escape) => escape.startsWith("\\")).map(encodeURIComponent),
    `&#${code};`,
    ...hex("&#x", [code], 1).map((escape) => `${escape};`),
    ...(name === undefined ? [] : [`&${name};`, `&amp;${name};`]),
    ...(character === " " ? ["+", "%2B"] : []),
    ...(character === "\n" ? ["\r\n", "\\r\\n"] : []),
  ];
}
