// How a scalar is spelt.
import type { Incoming } from "./incoming.js";
import type { Part } from "./part.js";
import { literalOf } from "./value.js";

/** Characters that YAML forbids, or that an editor would hide or take for a line end. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\uFEFF\uFFFE\uFFFF]/u;
const NOT_PLAIN = /^$|^[\s,[\]{}#&*!|>'"%@`]|^[-?:]( |$)|^(---|\.\.\.)|: | #|[\s:]$/;
/** YAML allows a key of 1024 characters, unless `?` announces it. */
const LONGEST_KEY = 1000;
const FOLD = 100;

function canBePlain(text: string, inFlow: boolean): boolean {
  return !NOT_PLAIN.test(text) && !UNPRINTABLE.test(text) && !(inFlow && /[,[\]{}]/.test(text));
}

/** It is valid JSON too. */
export function doubleQuoted(text: string): string {
  return JSON.stringify(text).replace(
    new RegExp(UNPRINTABLE, "gu"),
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function spell(
  text: string,
  isPlainRight: (text: string) => boolean,
  old?: { form: Part["form"]; text: string },
): string {
  if (old?.form === "QUOTE_SINGLE" && !UNPRINTABLE.test(text)) return `'${text.replaceAll("'", "''")}'`;
  // On the way to `a b`, a form writes "a ". Such quotes are nobody's choice, so they go when they can.
  const wereForced = old && !isPlainRight(old.text) && (text.startsWith(old.text) || old.text.startsWith(text));
  return isPlainRight(text) && (old?.form !== "QUOTE_DOUBLE" || wereForced) ? text : doubleQuoted(text);
}

/** A scalar on one line, in the quotes of the `old` one if they serve. Null is empty. */
export function scalarText({ data, literal, compare }: Incoming, inFlow: boolean, old?: Part): string {
  if (typeof data !== "string") return "";
  if (literal !== undefined) return data;
  const isPlainRight = (text: string): boolean =>
    canBePlain(text, inFlow) && (compare === "text" ? literalOf(text) !== "null" : literalOf(text) === undefined);
  return spell(
    data,
    isPlainRight,
    typeof old?.value.data === "string" ? { form: old.form, text: old.value.data } : undefined,
  );
}

/** A key up to its colon. `old` is the source of the key that it replaces, with its text. */
export function keyText(key: string, inFlow: boolean, old?: { source: string; text: string }): string {
  const form = old?.source.startsWith('"') ? "QUOTE_DOUBLE" : old?.source.startsWith("'") ? "QUOTE_SINGLE" : "PLAIN";
  const spelt = spell(key, (text) => text !== "<<" && canBePlain(text, inFlow), old && { form, text: old.text });
  return spelt.length > LONGEST_KEY && !inFlow ? `? ${spelt}\n` : spelt;
}

/** Whether a `|` block holds `text` exactly, whatever lines follow it. */
export function canBeBlock(text: string): boolean {
  const lines = text.replace(/\n$/, "").split("\n");
  const isSolid = (line: string): boolean => /[^ \t]/.test(line);
  return (
    !UNPRINTABLE.test(text.replace(/[\n\t]/g, "")) && isSolid(lines.at(-1) ?? "") && isSolid(lines.find(Boolean) ?? "")
  );
}

/** The header and the lines of a block whose text stands `indent` columns further right than its key. */
export function blockText(text: string, indent: number, folded: boolean): { header: string; lines: string[] } {
  const body = text.replace(/\n$/, "");
  const folds = folded && !/\n|^\s/.test(body);
  const header = `${folds ? ">" : "|"}${/^\n*[ \t]/.test(body) ? indent : ""}${body === text ? "-" : ""}`;
  return { header, lines: folds ? fold(body) : body.split("\n") };
}

function fold(paragraph: string): string[] {
  const lines: string[] = [];
  for (const word of paragraph.split(/(?<=\S) (?=\S)/)) {
    const line = lines.at(-1);
    if (line === undefined || line.length + word.length >= FOLD) lines.push(word);
    else lines[lines.length - 1] = `${line} ${word}`;
  }
  return lines;
}
