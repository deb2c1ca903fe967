// A long text is shown a page at a time, in a text area, which has only one kind of line end.
import type { Span } from "./suggest/choice.js";

const PAGE = 20_000;

/** Each ends with a line, where one ends near enough. */
export function pagesOf(text: string): Span[] {
  const pages: Span[] = [];
  for (let start = 0; start < text.length;) {
    const part = text.slice(start, start + PAGE);
    const lines = part.lastIndexOf("\n") + 1;
    const whole = part.length - Number(/[\ud800-\udbff]$/.test(part) && part.length === PAGE);
    const end = start + (start + PAGE < text.length && lines > PAGE / 2 ? lines : whole);
    pages.push([start, end]);
    start = end;
  }
  return pages;
}

/** `text` from `start` to `end`, as a text area holds it. */
export function shownPart(text: string, [start, end]: Span): string {
  return text.slice(start, end).replace(/\r/g, (_, at: number) => (text[start + at + 1] === "\n" ? "" : "␍"));
}

/** Where in `text` the character is that a page from `start` shows at `offset`. */
export function offsetIn(text: string, start: number, offset: number): number {
  let at = start;
  for (let passed = 0; passed < offset; passed++) at += text.startsWith("\r\n", at) ? 2 : 1;
  return at;
}
