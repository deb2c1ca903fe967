import type { Insertion, Piece } from "../expressions/index.js";

/**
 * Reads a path or a pattern from left to right. An insertion stands in the text as one NUL, which no syntax accepts,
 * so a value is only ever taken by `insertion()` and can never be read as syntax.
 */
export class Scanner {
  position = 0;
  readonly #text: string;
  readonly #insertions = new Map<number, Insertion>();

  constructor(pieces: readonly Piece[]) {
    let text = "";
    for (const piece of pieces) {
      if (typeof piece !== "string") this.#insertions.set(text.length, piece);
      text += typeof piece === "string" ? piece : "\0";
    }
    this.#text = text;
  }

  get done(): boolean {
    return this.position >= this.#text.length;
  }

  /** What comes next, if it is `expected`. A regular expression must be sticky. */
  peek(expected: string | RegExp): string | undefined {
    if (typeof expected === "string") return this.#text.startsWith(expected, this.position) ? expected : undefined;
    expected.lastIndex = this.position;
    return expected.exec(this.#text)?.[0];
  }

  take(expected: string | RegExp): string | undefined {
    const found = this.peek(expected);
    this.position += found?.length ?? 0;
    return found;
  }

  insertion(): Insertion | undefined {
    const insertion = this.#insertions.get(this.position);
    if (insertion !== undefined) this.position++;
    return insertion;
  }

  /** The next insertion or character. */
  next(): Piece | undefined {
    return this.insertion() ?? this.take(/[^]/uy);
  }

  /** The text and values of a run of insertions and of matches of `part`; undefined if there is none. */
  run(part: RegExp): string | undefined {
    const start = this.position;
    let text = "";
    for (let more; (more = this.insertion()?.text ?? this.take(part)) !== undefined;) text += more;
    return this.position === start ? undefined : text;
  }

  skipSpace(): void {
    this.take(/\s*/y);
  }

  /** A stretch as its author wrote it, with placeholders in place of values, which may be secret. */
  written(start: number, end = this.position): string {
    let text = "";
    for (let at = start; at < end; at++) text += this.#insertions.get(at)?.source ?? this.#text.charAt(at);
    return text;
  }
}

/** The pieces with `text` for every value, to check a path whose values are not known yet. */
export function withStandIns(pieces: readonly Piece[], text: string): Piece[] {
  return pieces.map((piece) => (typeof piece === "string" ? piece : { source: piece.source, text }));
}
