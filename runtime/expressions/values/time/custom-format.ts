// .NET's custom date formats, such as yyyy-MM-dd.
import { Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";
import type { Culture, Names } from "./culture.js";
import type { Moment } from "./moment.js";

export type Formatter = (moment: Moment) => string;

/** A letter repeated `width` times, or text that is written as it is. */
type Token = Field | string;
interface Field {
  readonly letter: string;
  readonly width: number;
}

const LONGEST_FORMAT = 1000;
const FRACTION_DIGITS = 7;

/** A run of one letter, `%` before one character, quoted text, an escaped character, or any other character. */
const TOKEN = /([dfFghHmMstyz])\1*|%[^%'"\\]|'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\\.|./gsu;

const FIELDS: Readonly<Partial<Record<string, (moment: Moment, width: number, culture: Culture) => string>>> = {
  y: ({ year }, width) => pad(width <= 2 ? year % 100 : year, width),
  M: ({ month }, width, { months }) => (width <= 2 ? pad(month, width) : nameOf(month, width, months)),
  d: ({ day, dayOfWeek }, width, { weekdays }) => (width <= 2 ? pad(day, width) : nameOf(dayOfWeek, width, weekdays)),
  H: ({ hour }, width) => pad(hour, Math.min(width, 2)),
  h: ({ hour }, width) => pad(hour % 12 || 12, Math.min(width, 2)),
  m: ({ minute }, width) => pad(minute, Math.min(width, 2)),
  s: ({ second }, width) => pad(second, Math.min(width, 2)),
  f: (moment, width) => fractionOf(moment, width),
  F: (moment, width) => fractionOf(moment, width).replace(/0+$/, ""),
  t: ({ hour }, width, { am, pm }) =>
    Array.from(hour < 12 ? am : pm)
      .slice(0, width === 1 ? 1 : undefined)
      .join(""),
  g: (_moment, _width, { era }) => era,
  z: (moment, width) => offsetOf(moment, width),
  K: (moment) => offsetOf(moment, 3),
  "/": (_moment, _width, { dateSeparator }) => dateSeparator,
  ":": (_moment, _width, { timeSeparator }) => timeSeparator,
};

export function compileCustomFormat(format: string, culture: Culture): Formatter {
  if (format.length > LONGEST_FORMAT) {
    throw badFormat(format, `is longer than ${LONGEST_FORMAT} characters`, "Move its plain text out of the format.");
  }
  const tokens = Array.from(format.matchAll(TOKEN), ([written]) => readToken(written, format));
  const hasDay = tokens.some((token) => typeof token !== "string" && token.letter === "d" && token.width <= 2);
  const words = hasDay ? { ...culture, months: culture.monthsBesideDay } : culture;
  return (moment) => tokens.reduce<string>((text, token) => append(text, token, moment, words), "");
}

function append(text: string, token: Token, moment: Moment, culture: Culture): string {
  if (typeof token === "string") return text + token;
  const field = FIELDS[token.letter]?.(moment, token.width, culture) ?? token.letter;
  // A fraction that vanishes takes its decimal point with it.
  return token.letter === "F" && field === "" ? text.replace(/\.$/, "") : text + field;
}

function readToken(written: string, format: string): Token {
  const [letter = "", ...rest] = written;
  switch (letter) {
    case "'":
    case '"':
      if (rest.length === 0) throw badFormat(format, `has a ${letter} that is not closed`, escapeHint(letter));
      return written.slice(1, -1).replace(/\\(.)/gs, "$1");
    case "\\":
      if (rest.length === 0) throw badFormat(format, "ends in a backslash", escapeHint(letter));
      return written.slice(1);
    case "%":
      if (rest.length === 0) throw badFormat(format, "has a % with no letter after it", escapeHint(letter));
      return readToken(written.slice(1), format);
    default:
      if (/[fF]/.test(letter) && written.length > FRACTION_DIGITS) {
        throw badFormat(format, `asks for ${written.length} digits of a second`, `Use at most ${FRACTION_DIGITS}.`);
      }
      return letter in FIELDS ? { letter, width: written.length } : written;
  }
}

function badFormat(format: string, fault: string, fix: string): Refusal {
  return new Refusal(`the date format ${quote(format)} ${fault}`, { culprit: format, fix });
}

function escapeHint(character: string): string {
  return `Write \\${character} for the character itself.`;
}

function nameOf(ordinal: number, width: number, names: Names): string {
  return (width === 3 ? names.short : names.long)[ordinal - 1] ?? "";
}

function fractionOf({ millisecond, microsecond, nanosecond }: Moment, digits: number): string {
  return (pad(millisecond, 3) + pad(microsecond, 3) + pad(nanosecond, 3)).slice(0, digits);
}

function offsetOf({ offset }: Moment, width: number): string {
  if (width >= 3) return offset.slice(0, "+hh:mm".length);
  return offset.charAt(0) + pad(Number(offset.slice(1, 3)), width);
}

export function pad(number: number, width: number): string {
  return String(number).padStart(width, "0");
}
