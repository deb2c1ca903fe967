// The texts that give a secret away: itself, its parts, and each of them in base64.
import { base64 } from "../template/base64.js";
import { BEFORE_A_BREAK } from "./finder.js";

// A shorter part of a secret tells little, and would hide innocent text.
const SHORTEST_FRAGMENT = 6;
const SHORTEST_LINE = 16;

// A longer form is looked for in overlapping stretches. That bounds the work at each place in a text, and what a stream
// must hold back.
const LONGEST_FORM = 128;

// Four characters of base64 are three of the secret.
const SHORTEST_BASE64 = 4;

export function formsOf(secret: string): string[] {
  const trimmed = secret.trim();
  const lines = secret.split("\n").map((line) => line.trim());
  const forms = new Set([
    trimmed,
    ...lines.filter((line) => line.length >= SHORTEST_LINE),
    ...percentEncodedWhole(trimmed),
    ...inBase64(secret),
    ...(trimmed === secret ? [] : inBase64(trimmed)),
  ]);
  return [...forms].flatMap(stretchesOf);
}

/** Most encoders leave letters and digits alone, and the finder knows those spellings. A few encode every byte. */
function percentEncodedWhole(secret: string): string[] {
  const encoded = Array.from(new TextEncoder().encode(secret), (byte) => `%${byte.toString(16).padStart(2, "0")}`).join(
    "",
  );
  return [encoded, encoded.toUpperCase()];
}

/** Inside longer base64, such as `user:password`, a secret starts at one of three offsets and shares its edges. */
function inBase64(secret: string): string[] {
  const length = new TextEncoder().encode(secret).length;
  const fragments = [0, 1, 2].flatMap((offset) => {
    const encoded = base64(secret, offset);
    const start = Math.ceil((offset * 4) / 3);
    const atEnd = encoded.slice(start);
    const inside = encoded.slice(start, Math.floor(((offset + length) * 4) / 3));
    // The finder does not follow a line break that comes at the very start, so what is left after one counts too.
    const afterBreak = inside.slice(BEFORE_A_BREAK - 1);
    return [atEnd, atEnd.replace(/==?$/, ""), inside, afterBreak.length < SHORTEST_FRAGMENT ? "" : afterBreak];
  });
  const forms = [base64(secret), ...fragments.filter((form) => form.length >= SHORTEST_BASE64)];
  return [...forms, ...forms.map((form) => form.replaceAll("+", "-").replaceAll("/", "_"))];
}

function stretchesOf(form: string): string[] {
  if (form.length <= LONGEST_FORM) return [form];
  const whole = (at: number): number => ((form.codePointAt(at - 1) ?? 0) > 0xffff ? at - 1 : at);
  const last = form.length - LONGEST_FORM;
  const stretches = [form.slice(whole(last))];
  for (let at = 0; at < last; at += LONGEST_FORM - 4) stretches.push(form.slice(whole(at), whole(at + LONGEST_FORM)));
  return stretches;
}

const JSON_TOKEN = /("[^"\\]*(?:\\.[^"\\]*)*")(\s*:)?|-?\d[\d.eE+-]*|[{}]/g;

/**
 * The values inside a secret that is JSON. A reply lays them out in its own way, and `{{name:member}}` takes one alone.
 * Each item of a list counts, but of an object only the longer members, since it also holds flags and counts.
 */
export function valuesInside(secret: string): string[] {
  const parsed = parseContainer(secret);
  if (!parsed) return [];
  // The rest of a Google key names the project, which is in every URL.
  if (parsed.type === "service_account" && typeof parsed.private_key === "string") return [parsed.private_key];
  const values: string[] = [];
  let objects = 0;
  // The text is read rather than the parsed value, in which long numbers have lost digits.
  for (const [token, quoted, colon] of secret.matchAll(JSON_TOKEN)) {
    if (token === "{" || token === "}") objects += token === "{" ? 1 : -1;
    else if (colon === undefined) {
      const value = quoted === undefined ? token : (JSON.parse(quoted) as string);
      if (objects === 0 || value.length >= SHORTEST_FRAGMENT) values.push(value);
    }
  }
  return values;
}

function parseContainer(text: string): Readonly<Record<string, unknown>> | undefined {
  try {
    return /^\s*[[{]/.test(text) ? (JSON.parse(text) as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}
