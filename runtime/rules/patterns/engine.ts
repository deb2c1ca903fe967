/** A way to run one pattern. A match lies within the first `end` code units of the text, and `$` holds at `end`. */
export interface Engine {
  /** Whether the pattern ties its match to the end of the text with `$` or `\Z`. */
  readonly anchorsEnd: boolean;
  test(text: string, end: number): boolean;
  find(text: string, end: number): Match | undefined;
}

export interface Match {
  readonly start: number;
  /** Group 1 or, where that took no part, the whole match. */
  readonly extract: string;
  readonly extractAt: number;
}

export function lengthWithoutLineEnd(text: string): number {
  return text.length - (text.endsWith("\r\n") ? 2 : text.endsWith("\n") ? 1 : 0);
}
