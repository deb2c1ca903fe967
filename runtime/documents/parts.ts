// A file is read one document at a time. A slip in one then hides nothing in the next, the parser's memory is that of
// one document, and a connection's lines go unquoted while those of the plug-in beside it are shown.

export interface Part {
  readonly text: string;
  readonly linesBefore: number;
}

/** In YAML nothing can hide these: a line that starts with `---`, and the line after `...`. */
const BOUNDARY = /(?<=^|\n)(?=---(?:[ \t\n]|$))|(?<=(?:^|\n)\.\.\.[ \t]{0,100}\n)/g;
const LEADING_MARKER = /^---[ \t]*(?:\n|$)/;
const FIRST_CONTENT = /(?<=^|\n)(?!%|(?:---|\.\.\.)[ \t]*(?:[#\n]|$))[ \t]*[^\s#]/;

/** Comments and directives before a `---` go with the document that it starts. */
export function* partsOf(file: string): Generator<Part> {
  let [start, end, linesBefore] = [0, 0, 0];
  for (const next of boundariesOf(file)) {
    const piece = file.slice(end, next);
    end = next;
    const isDocument = FIRST_CONTENT.test(piece);
    if (!isDocument && /[#%]/.test(piece) && !piece.startsWith("---")) continue;
    const whole = file.slice(start, end);
    const text = whole.replace(LEADING_MARKER, "");
    if (isDocument) yield { text, linesBefore: linesBefore + (text === whole ? 0 : 1) };
    for (let at = whole.indexOf("\n"); at >= 0; at = whole.indexOf("\n", at + 1)) linesBefore++;
    start = end;
  }
}

function* boundariesOf(file: string): Generator<number> {
  for (const { index } of file.matchAll(BOUNDARY)) yield index;
  yield file.length;
}

/** Judges text that may not even parse, so it is a secret unless it shows signs of a plug-in or a command job alone. */
export function mayHoldSecret(text: string): boolean {
  if (!/\b(?:format|steps|command|attributes)["']?[ \t]*:/.test(text)) return true;
  if (/\bkind\W{1,10}(?:connection|account|server)/i.test(text)) return true;
  // In a block map only the keys at the margin are the document's own.
  const isBlock = /^\w/.test(FIRST_CONTENT.exec(text)?.[0] ?? "") && !/\bkind\W{1,10}job/i.test(text);
  return (isBlock ? /^["']?(?:plugin|values|with|password|token)\b/m : /\b(?:plugin|with)["']?[ \t]*:/).test(text);
}
