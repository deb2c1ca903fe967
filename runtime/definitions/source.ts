import type { Position, Problem } from "./problem.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A file's text, and the problems found in it so far. */
export class Source {
  readonly file: string;
  readonly text: string;
  readonly problems: Problem[] = [];
  /** The file holds secrets, so problems do not quote it. */
  readonly confidential: boolean;
  readonly isJson: boolean;
  /** The lines of the file that come before `text`. */
  readonly #linesBefore: number;
  #lineStarts: number[] | undefined;

  constructor(file: string, text: string, confidential = false, linesBefore = 0) {
    this.#linesBefore = linesBefore;
    this.file = file;
    this.text = text;
    this.confidential = confidential;
    this.isJson = /\.json$/i.test(file) || /^\s*(?:\[\s*)?\{\s*"/.test(text);
  }

  position(offset: number): Position {
    const starts = (this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), ({ index }) => index + 1)]);
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.file, line: this.#linesBefore + low + 1, column: offset - (starts[low] ?? 0) + 1 };
  }

  lineAt(offset: number): string {
    const { line, column } = this.position(offset);
    const next = this.#lineStarts?.[line - this.#linesBefore];
    return this.text.slice(offset - column + 1, next === undefined ? undefined : next - 1);
  }

  problem(severity: Problem["severity"], { start, end }: Span, message: string, fix?: string): Problem {
    const quote = this.confidential ? {} : { excerpt: this.lineAt(start), length: end - start };
    return { severity, message, ...(fix === undefined ? {} : { fix }), ...this.position(start), ...quote };
  }

  error(span: Span, message: string, fix?: string): void {
    this.problems.push(this.problem("error", span, message, fix));
  }
}
