// Cutting a part out of a text. Characters are counted as people see them in a log: by code point.

export type Start =
  | { readonly by: "after" | "startAt"; readonly text: string }
  | { readonly by: "skipChars" | "skipWords" | "lastChars" | "lastWords"; readonly count: number };

export type End =
  | { readonly by: "before" | "through"; readonly text: string }
  | { readonly by: "chars" | "words"; readonly count: number };

/** What a cut takes, and where that is in the text. A quoted column's own text is shorter than its place. */
export interface Part {
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

function partAt(from: number, text: string): Part {
  return { text, from, to: from + text.length };
}

/** The part of `text` from `start` to `end`, or undefined if a text to look for, or the start, is not there. */
export function cutBetween(text: string, start: Start | undefined, end: End | undefined): Part | undefined {
  const from = start ? startOffset(text, start) : 0;
  if (from === undefined) return undefined;
  const rest = text.slice(from);
  if (!end) return partAt(from, rest);
  switch (end.by) {
    case "chars":
      return partAt(from, rest.slice(0, offsetOfCharacter(rest, end.count)));
    case "words": {
      const words = firstWords(rest, end.count);
      const [first, last] = [words[0], words.at(-1)];
      return first && last && partAt(from + first.index, rest.slice(first.index, last.index + last[0].length));
    }
    default: {
      const at = rest.indexOf(end.text, start?.by === "startAt" ? start.text.length : 0);
      return at < 0 ? undefined : partAt(from, rest.slice(0, at + (end.by === "through" ? end.text.length : 0)));
    }
  }
}

function startOffset(text: string, start: Start): number | undefined {
  switch (start.by) {
    case "skipChars":
      return offsetOfCharacter(text, start.count);
    case "lastChars":
      return (
        text.length -
        Array.from(text.slice(-2 * start.count))
          .slice(-start.count)
          .join("").length
      );
    case "skipWords":
      return firstWords(text, start.count + 1)[start.count]?.index;
    case "lastWords":
      return offsetOfLastWords(text, start.count);
    default: {
      const at = text.indexOf(start.text);
      return at < 0 ? undefined : at + (start.by === "after" ? start.text.length : 0);
    }
  }
}

function offsetOfCharacter(text: string, index: number): number | undefined {
  let offset = 0;
  for (let passed = 0; passed < index; passed++) {
    const code = text.codePointAt(offset);
    if (code === undefined) return undefined;
    offset += code > 0xffff ? 2 : 1;
  }
  return offset;
}

/** From the end, so that the words of a large text need not all be listed. */
function offsetOfLastWords(text: string, count: number): number | undefined {
  let offset: number | undefined;
  for (let at = text.length - 1, found = 0; at >= 0 && found < count; at--) {
    if (/\s/.test(text.charAt(at)) || /\S/.test(text.charAt(at - 1))) continue;
    offset = at;
    found++;
  }
  return offset;
}

function firstWords(text: string, count: number): RegExpExecArray[] {
  const words: RegExpExecArray[] = [];
  for (const word of text.matchAll(/\S+/g)) if (words.push(word) === count) break;
  return words;
}

/** Column `number`, from 1. As in CSV, a column in double quotes can hold the separator. */
export function cutColumn(text: string, number: number, separator: string | undefined): Part | undefined {
  if (!separator) {
    const word = firstWords(text, number)[number - 1];
    return word && partAt(word.index, word[0]);
  }
  const row = text.replace(/\r?\n$/, "");
  for (let column = 1, at = 0; at <= row.length; column++) {
    const closing = closingQuote(row, at, separator);
    const found = row.indexOf(separator, closing ?? at);
    const end = found < 0 ? row.length : found;
    if (column === number) {
      if (closing === undefined) return partAt(at, row.slice(at, end));
      return { text: row.slice(at + 1, closing).replaceAll('""', '"'), from: at + 1, to: closing };
    }
    at = end + separator.length;
  }
  return undefined;
}

function closingQuote(row: string, at: number, separator: string): number | undefined {
  if (row[at] !== '"' || separator.includes('"')) return undefined;
  let quote = row.indexOf('"', at + 1);
  while (quote >= 0 && row[quote + 1] === '"') quote = row.indexOf('"', quote + 2);
  return quote >= 0 && (quote + 1 === row.length || row.startsWith(separator, quote + 1)) ? quote : undefined;
}
