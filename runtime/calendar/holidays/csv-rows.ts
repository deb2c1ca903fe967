// Splits a table as spreadsheets save it, whatever its separator.
import type { Source, Span } from "../../definitions/index.js";

export interface Cell extends Span {
  readonly text: string;
}
export type Row = readonly Cell[];

/** The comma is last, since the others are rarer within a name or a date. */
const SEPARATORS = ["\t", ";", "|", ","];
const SAMPLE = 20_000;

/** Without comments. An empty row stays, since it can set a note apart. */
export function rowsOf(source: Source): Row[] {
  const { text } = source;
  const [hint = "", stated] = /^"?sep=([\t;|,])"?.*\n/i.exec(text) ?? [];
  return split(text, stated ?? separatorOf(text.slice(0, SAMPLE)), hint.length, (quote) =>
    source.error({ start: quote, end: quote + 1 }, "this quote is not closed on its row"),
  );
}

/** The one that splits the most rows. */
function separatorOf(sample: string): string {
  const counts = SEPARATORS.map((each) => split(sample, each, 0).filter((row) => row.length > 1).length);
  // Without one, "March 26, 2027" must not be split either.
  const isOfDates =
    (counts[3] ?? 0) > 0 && !/,/.test(sample.replace(/\b[a-z]+\.? \d\d?(?:st|nd|rd|th)?, \d{4}|day, /gi, ""));
  if (isOfDates) counts[3] = 0;
  return SEPARATORS[counts.indexOf(Math.max(...counts))] ?? ",";
}

function split(text: string, separator: string, from: number, unclosed?: (quote: number) => void): Row[] {
  const rows: Row[] = [];
  const cellEnd = new RegExp(`[${separator}\\n]|$`, "g");
  const endFrom = (at: number): number => ((cellEnd.lastIndex = at), cellEnd.exec(text)?.index ?? text.length);
  for (let start = from, row: Cell[] = []; start < text.length || row.length > 0;) {
    if (row.length === 0 && /^(#(?![\t;|,#A-Z]|$)|\/\/)/.test(text.slice(start, start + 2))) {
      start = text.indexOf("\n", start) + 1 || text.length;
      continue;
    }
    let end = endFrom(start);
    let value = text.slice(start, end);
    const opening = /^ *=?"/.exec(value)?.[0].length;
    if (opening) {
      const closing = closingQuote(text, start + opening);
      const rest = text.slice(closing + 1, endFrom(closing + 1));
      const inner = text.slice(start + opening, closing);
      // A stray quote would swallow the rows up to the next one.
      if (closing < 0 || (inner.includes("\n") && rest.trim() !== "")) unclosed?.(start + opening - 1);
      else [value, end] = [inner.replaceAll('""', '"') + rest, closing + 1 + rest.length];
    }
    row.push({
      start,
      end,
      text: value
        .replace(/\p{Cf}/gu, "")
        .replace(/[\s\p{Cc}]+/gu, " ")
        .trim(),
    });
    start = end + 1;
    if (text[end] === separator) continue;
    rows.push(row);
    row = [];
  }
  return rows;
}

function closingQuote(text: string, from: number): number {
  let at = text.indexOf('"', from);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at;
}
