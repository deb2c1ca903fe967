// Rules for a part of a command's output or of a text reply.
import type { TestDefinition } from "../../../runtime/definitions/index.js";
import { MASK } from "../../../runtime/expressions/index.js";
import { type Reading, jsonItems } from "../../../runtime/rules/index.js";
import { isInert, readingOf, runnerOf } from "../../rules/evaluate.js";
import { type Choice, type Keeping, type Span, keepRule } from "./choice.js";
import { escapePattern } from "./pattern.js";
import { type Candidate, type Selection, candidatesFor, labelsOf } from "./text-candidates.js";

const MOST_MARKED = 500;
const NEAR = 2000;
const LONGEST_COMPARED = 200;

/** Undefined if only white space is selected. */
export function chooseText(text: string, [from, to]: Span): Choice | undefined {
  const value = text.slice(from, to).trim();
  if (value === "") return undefined;
  const start = text.indexOf(value, from);
  const end = start + value.length;
  const marks = { count: 1, spans: [[start, end] as const] };
  const reading = readingOf(text);
  if (value.includes("\n")) {
    const extraction = { from: "body", trim: true };
    const one = runnerOf(keepRule({ extraction }))(reading)?.kept === value ? { extraction, value, marks } : undefined;
    return { text: value, words: ["output"], one, obstacle: "Select text within one line, or all of the text." };
  }
  const lineStart = start === 0 ? 0 : text.lastIndexOf("\n", start - 1) + 1;
  const selection: Selection = {
    before: text.slice(lineStart, start),
    value,
    after: /^[^\n]*?(?=\r?\n|$)/.exec(text.slice(end))?.[0] ?? "",
    lineNumber: text.slice(0, lineStart).split("\n").length - 1,
    isLastLine: !/\n\s*\S/.test(text.slice(end)),
  };
  const found = findCandidate(selection, text.slice(0, start), text.slice(end));
  // A label that many lines share cannot give this one value, but gives a list.
  const inLine =
    found?.extraction.from === "line" ? found : findCandidate(selection, selection.before, selection.after);
  const when = testOf(selection, reading);
  return {
    text: value,
    words: wordsOf(selection),
    one: found && { ...found, value, marks },
    every: inLine?.extraction.from === "line" ? everyOf(inLine, text, reading) : undefined,
    test: when && { when, marks: marksOf(text, { when, then: "fail" }, () => value) },
    obstacle: "No rule finds just this text. Select a value that has a label before it.",
  };
}

/**
 * A rule must give the value, and also another that is put in its place. That shows that it reads this very spot, and
 * that it does not lean on today's value.
 */
function findCandidate(selection: Selection, head: string, tail: string): Candidate | undefined {
  const { before, value, after } = selection;
  const reading = readingOf(head + value + tail);
  const line = readingOf(before.slice(-NEAR) + value + after.slice(0, NEAR));
  const laterLines = readingOf(tail.slice(after.length));
  const other = value.replace(/[a-z\d]/gi, (sign) => ({ 9: "1", z: "a", Z: "A" })[sign] ?? next(sign));
  const longer = other.replace(/[\p{L}\p{N}]/u, "$&$&");
  for (const standIn of new Set([longer, other])) {
    const later = readingOf(head + standIn + tail);
    for (const candidate of candidatesFor(selection)) {
      const run = runnerOf(keepRule(candidate));
      // These two searches are short, and rule out most. A rule with `when` keeps from the last line that fits.
      if (candidate.extraction.from === "line" && run(line)?.kept !== value) continue;
      if (candidate.when && runnerOf(keepRule({ extraction: candidate.extraction }))(laterLines)?.kept !== undefined)
        continue;
      if (run(reading)?.kept === value && run(later)?.kept === standIn) return candidate;
    }
  }
  return undefined;
}

function next(sign: string): string {
  return String.fromCharCode(sign.charCodeAt(0) + 1);
}

function everyOf({ extraction }: Candidate, text: string, reading: Reading): Keeping | undefined {
  const value = runnerOf(keepRule({ extraction }, { all: true }))(reading)?.kept ?? "";
  const count = jsonItems(value)?.length ?? 0;
  if (count < 2) return undefined;
  const { spans } = marksOf(text, keepRule({ extraction }), (kept) => kept, extraction.after);
  return { extraction, value, marks: { count, spans } };
}

/** In each line that `rule` fits, the place of the text that `sought` names. */
function marksOf(
  text: string,
  rule: Parameters<typeof runnerOf>[0],
  sought: (kept: string | undefined) => string | undefined,
  label = "",
): Keeping["marks"] {
  const run = runnerOf(rule);
  const spans: Span[] = [];
  for (const { 0: line, index } of text.matchAll(/[^\n]+\n?/g)) {
    const outcome = run(readingOf(line));
    const part = outcome?.matched ? sought(outcome.kept) : undefined;
    if (part === undefined) continue;
    const start = index + line.indexOf(part, line.indexOf(label) + label.length);
    if (spans.push([start, start + part.length]) === MOST_MARKED) break;
  }
  return { count: spans.length, spans };
}

/** The value is closed at both ends, so that "done" fits neither "undone" nor "done_badly". */
function testOf({ before, value, after }: Selection, reading: Reading): TestDefinition | undefined {
  if (value.includes(MASK) || value.length > LONGEST_COMPARED) return undefined;
  const [label] = labelsOf(before);
  const line = before + value + after;
  const start = label === undefined ? "" : `${escapePattern(label)}\\s*`;
  const opening = label === undefined && /^\w/.test(value) && !/\w$/.test(before) ? "\\b" : "";
  const closing = /\w$/.test(value) && !/^\w/.test(after) ? "\\b" : "";
  const isPlain = line === value || (after === "" && `${label ?? ""} ` === before);
  const when = {
    line: isPlain && isInert(line) ? line : { matches: start + opening + escapePattern(value) + closing },
  };
  return runnerOf({ when, then: "fail" })(reading)?.matched ? when : undefined;
}

function wordsOf({ before, after }: Selection): string[] {
  const wordsIn = (text: string): string[] => text.match(/\p{L}[\p{L}\p{N}_-]*/gu) ?? [];
  const label = wordsIn(labelsOf(before)[0] ?? "").filter(
    (word) => !/^(is|was|as|to|of|in|at|the|a|with)$/i.test(word),
  );
  const words = label.length > 0 ? label.reverse() : wordsIn(/^\s+\p{L}+\b/u.exec(after)?.[0] ?? "");
  return words.map((word) => (/^\p{Lu}+$|^\p{Lu}\p{Ll}+$/u.test(word) ? word.toLowerCase() : word));
}
