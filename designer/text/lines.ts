// Offsets count in the text as it is stored, with its byte-order mark and any of the line ends that the engine takes.
import type { Span } from "../../runtime/definitions/index.js";

export const LINE_BREAK = /\r\r\n|\r\n?|\n/g;

export interface Splice extends Span {
  /** With `\n` for line ends. */
  readonly text: string;
}

/** The splices, which do not overlap, get the line ends of `text`. */
export function spliced(text: string, splices: readonly Splice[]): string {
  const [lineBreak = "\n"] = new RegExp(LINE_BREAK.source).exec(text) ?? [];
  let [result, read] = ["", 0];
  for (const splice of splices.toSorted((a, b) => a.start - b.start)) {
    result += text.slice(read, splice.start) + splice.text.replace(LINE_BREAK, lineBreak);
    read = splice.end;
  }
  return result + text.slice(read);
}

export function insertion(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function deletion(start: number, end: number): Splice {
  return { start, end, text: "" };
}

/** Where a match of the sticky `pattern` at `offset` ends, or `offset` if there is none. */
export function past(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

export function pastBlanks(text: string, offset: number): number {
  return past(/[ \t\r\n]*/y, text, offset);
}

export function pastComments(text: string, offset: number): number {
  let at = pastBlanks(text, offset);
  while (text[at] === "#") at = pastBlanks(text, lineEnd(text, at));
  return at;
}

export function beforeBlanks(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && " \t\r\n".includes(text.charAt(at - 1))) at--;
  return at;
}

export function lineStart(text: string, offset: number): number {
  let at = offset;
  while (at > 0 && text[at - 1] !== "\n" && text[at - 1] !== "\r") at--;
  return at === 0 ? Math.min(offset, past(/\uFEFF*/y, text, 0)) : at;
}

export function lineEnd(text: string, offset: number): number {
  return past(/[^\r\n]*/y, text, offset);
}

export function columnOf(text: string, offset: number): number {
  return offset - lineStart(text, offset);
}

export function startsLine(text: string, offset: number): boolean {
  return pastBlanks(text, lineStart(text, offset)) === offset;
}

export function indentationAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return text.slice(start, past(/[ \t]*/y, text, start));
}

export function linesOf(text: string): string[] {
  return text.split(LINE_BREAK);
}

export function indented(lines: readonly string[], width: number): string[] {
  return lines.map((line) => line && " ".repeat(width) + line);
}

export function dedented(lines: readonly string[], width: number): string[] {
  return lines.map((line) => line.slice(Math.min(width, past(/ */y, line, 0))));
}

/** Lines as text whose first line starts at `column` already. */
export function hanging([first = "", ...rest]: readonly string[], column: number): string {
  return [first, ...indented(rest, column)].join("\n");
}

export function offsetOf(text: string, line: number, column: number): number {
  let start = past(/\uFEFF*/y, text, 0);
  for (let count = 1; count < line && start < text.length; count++) {
    start = past(/\r\r\n|\r\n?|\n/y, text, lineEnd(text, start));
  }
  return Math.min(start + column - 1, lineEnd(text, start));
}

export function positionOf(text: string, offset: number): { line: number; column: number } {
  return { line: linesOf(text.slice(0, offset)).length, column: columnOf(text, offset) + 1 };
}
