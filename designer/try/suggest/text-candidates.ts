// Ways to find a part of a line again when its value, and the numbers around it, have changed. The plainest come first.
import { MASK } from "../../../runtime/expressions/index.js";
import type { Extraction, Keeping } from "./choice.js";
import { escapePattern } from "./pattern.js";

/** A line, cut at the selection. */
export interface Selection {
  readonly before: string;
  readonly value: string;
  readonly after: string;
  /** From 0. */
  readonly lineNumber: number;
  readonly isLastLine: boolean;
}

export type Candidate = Pick<Keeping, "extraction" | "when" | "caveat">;

const WORD = /[\p{L}\p{N}_-]+/gu;
const LONGEST_LABEL = 80;
/** A pattern can repeat a part this often. */
const MOST_REPEATS = 1000;
const BY_PLACE = "No label sets this value apart, so the rule goes by its place. Check that it is always there.";

/** The ends of `before` that could label the value, the likeliest first. */
export function labelsOf(before: string): string[] {
  const near = before.slice(-LONGEST_LABEL);
  const labels: string[] = [];
  for (const { 0: word, index } of [...near.matchAll(WORD)].reverse().slice(0, 4)) {
    const label = near.slice(index).trimEnd();
    const isKey = /^\p{L}/u.test(word) && /^["']?\s*[:=]/.test(label.slice(word.length));
    if ((/\d/.test(word) && !isKey) || label.includes(MASK) || (index === 0 && near !== before)) break;
    labels.push(label);
  }
  const [nearest = "", second] = labels;
  // A phrase that opens the line is all label. Elsewhere, the words before a key may be another key's value.
  const phrase = labels.find((label) => label === before.trim() && /^[\p{L} _-]+[^\p{L}\p{N}]*$/u.test(label));
  const isKey = /[:=]\W*$/.test(nearest);
  const pair = !isKey && second !== undefined && /^\p{L}+ \p{L}/u.test(second) ? second : undefined;
  return [...new Set([phrase, pair, ...labels].filter((label) => label !== undefined))];
}

export function* candidatesFor(selection: Selection): Generator<Candidate> {
  const { before, value, after, lineNumber, isLastLine } = selection;
  const labels = labelsOf(before);
  const cuts = labels.flatMap((label) => endsOf(value, after).map((end) => ({ from: "line", after: label, ...end })));
  const patterns = patternsOf(selection, labels).map((regex) => ({ from: "line", regex }));
  if (lineNumber === 0 && isLastLine && `${before}${after}`.trim() === "")
    yield { extraction: { from: "body", trim: true } };
  for (const extraction of [...cuts, ...patterns]) yield { extraction };
  // A rule that tests the line runs for each that fits, and so ends with the last one's value.
  for (const extraction of cuts) yield { when: { line: { contains: extraction.after } }, extraction };
  for (const extraction of patterns) yield { when: { line: { matches: extraction.regex } }, extraction };

  const lines = lineNumber === 0 ? "^" : `^${repeated("(?:.*\\n)", lineNumber)}`;
  for (const regex of placesOf(selection)) {
    if (isLastLine && before.length + after.length <= MOST_REPEATS)
      yield { extraction: { from: "body", regex: `(?m)^${regex}.*\\s*\\z` }, caveat: BY_PLACE };
    if (lineNumber <= MOST_REPEATS) yield { extraction: { from: "body", regex: lines + regex }, caveat: BY_PLACE };
  }
}

function endsOf(value: string, after: string): Omit<Extraction, "from">[] {
  const word = /\s/.test(value) || /^\S/.test(after) ? [] : [{ words: 1 }];
  // A state can be one word now and two the next time. An id cannot.
  if (after.trim() === "") return /\d/.test(value) ? [...word, { trim: true }] : [{ trim: true }, ...word];
  const sign = /^\s*([^\p{L}\p{N}\s*.-])/u.exec(after)?.[1];
  const next = /^\s+\p{L}+(?![\p{L}\p{N}])/u.exec(after)?.[0];
  return [...word, ...[sign, next].flatMap((end) => (end === undefined ? [] : [{ before: end, trim: true }]))];
}

function patternsOf({ before, value, after }: Selection, labels: readonly string[]): string[] {
  const next = /^[^\p{L}\p{N}*]{0,10}\p{L}+(?![\p{L}\p{N}])/u.exec(after)?.[0];
  const starts = labels.map((label) => `${/^\w/.test(label) ? "\\b" : ""}${escapePattern(label)}\\s*`);
  const hasWords = /(?<![\p{L}\p{N}])\p{L}{2,}(?![\p{L}\p{N}])/u.test(before);
  const whole = hasWords && before.length <= 2 * LONGEST_LABEL ? [`^${loosely(before)}`] : [];
  const end = next === undefined ? [] : [loosely(next)];
  return shapesOf(value, after).flatMap((shape) => [
    ...starts.map((start) => start + shape),
    ...end.map((text) => (before.trim() === "" ? "^\\s*" : "") + shape + text),
    ...whole.map((start) => start + shape),
  ]);
}

/** Groups that take values like this one. */
function shapesOf(value: string, after: string): string[] {
  const sign = /^[^\p{L}\p{N}\s]/u.exec(after)?.[0];
  const shapes = [
    /^-?\d+(\.\d+)?$/.test(value) && (/^\d+$/.test(value) ? "(\\d+)" : "(-?\\d+(?:\\.\\d+)?)"),
    /^[\w-]+$/.test(value) && "([\\w-]+)",
    /^\w+$/.test(value) && sign === "-" && "(\\w+)",
    !/\s/.test(value) && (sign === undefined ? "(\\S+)" : `(\\S+)${escapePattern(sign)}`),
    after.trim() === "" ? "(.*\\S)" : sign !== undefined && `(.+?)${escapePattern(sign)}`,
  ];
  return shapes.filter((shape) => shape !== false);
}

/** A pattern for `text` with any other numbers, ids, secrets and widths of space. */
function loosely(text: string): string {
  const parts = text.split(/(\s+|\*{6}|\w*\d\w*)/);
  const varying = (part: string): string => (/^\s/.test(part) ? "\\s+" : part === MASK ? ".+?" : "\\w+");
  return parts.map((part, index) => (index % 2 === 0 ? escapePattern(part) : varying(part))).join("");
}

/** From the start of the line: by columns, by words, and at last by characters. */
function placesOf({ before, value, after }: Selection): string[] {
  const separator = [",", ";", "|", "\t"].find((sign) => before.trimEnd().endsWith(sign) || after.startsWith(sign));
  const columns = [separator ?? []].flat().map((each) => {
    const sign = escapePattern(each);
    return `${repeated(`(?:[^${sign}\\n]*${sign})`, before.split(each).length - 1)} *([^${sign}\\r\\n]*[^${sign}\\s])`;
  });
  const words = before.split(/\s+/);
  const start = `[ \\t]*${repeated("(?:\\S+[ \\t]+)", words.slice(0, -1).filter(Boolean).length)}`;
  const lead = words.at(-1) ?? "";
  const byWords =
    lead.length > LONGEST_LABEL ? [] : shapesOf(value, after).map((shape) => start + loosely(lead) + shape);
  const [skipped, taken] = [before, value].map((text) => Array.from(text).length) as [number, number];
  const byCharacters = skipped + taken > MOST_REPEATS ? [] : [`${repeated(".", skipped)}(${repeated(".", taken)})`];
  return [...columns, ...byWords, ...byCharacters];
}

function repeated(part: string, times: number): string {
  return times === 0 ? "" : times === 1 ? part : `${part}{${times}}`;
}
