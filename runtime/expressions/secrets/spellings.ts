// The ways in which one character is written once a URL, JSON, XML, CSV or a shell has carried it.

const XML_NAMES: Readonly<Record<string, string>> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };

const SPECIAL: Readonly<Record<string, readonly string[]>> = {
  " ": ["+", "%2B"],
  "\n": ["\r\n", "\\r\\n"],
  "/": ["\\\\/", "\\\\\\/", "%5C%2F"],
  '"': ['""'],
  "'": ["''", "'\\''", `'"'"'`, "&#039;"],
};

const known = new Map<string, readonly string[]>();

/** How `character` can be written, other than as itself. Encoders leave ASCII letters and digits alone. */
export function escapesOf(character: string): readonly string[] {
  let escapes = known.get(character);
  if (!escapes) {
    escapes = /[A-Za-z\d]/.test(character) ? [] : [...new Set(spell(character))].filter((each) => each !== character);
    if (character < "\u0100") known.set(character, escapes);
  }
  return escapes;
}

function spell(character: string): string[] {
  const code = character.codePointAt(0) ?? 0;
  const bytes = [...new TextEncoder().encode(character)];
  const units = character.split("").map((unit) => unit.charCodeAt(0));
  const json = [JSON.stringify(character).slice(1, -1), ...hex("\\u", units, 4)];
  const name = XML_NAMES[character];
  return [
    ...hex("%", bytes, 2),
    ...hex("%25", bytes, 2),
    ...json,
    ...json.map((escape) => JSON.stringify(escape).slice(1, -1)),
    ...json.filter((escape) => escape.startsWith("\\")).map(encodeURIComponent),
    `&#${code};`,
    ...hex("&#x", [code], 1).map((escape) => `${escape};`),
    ...(name === undefined ? [] : [`&${name};`, `&amp;${name};`]),
    `\\${character}`,
    // UTF-8 that was read as Latin-1, as servers read headers.
    String.fromCharCode(...bytes),
    ...(SPECIAL[character] ?? []),
  ];
}

/** In lower and in upper case. */
function hex(prefix: string, numbers: readonly number[], width: number): string[] {
  const digits = numbers.map((number) => number.toString(16).padStart(width, "0"));
  return [digits, digits.map((digit) => digit.toUpperCase())].map((each) => prefix + each.join(prefix));
}
