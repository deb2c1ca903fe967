/**
 * A filled template is a list of pieces. The author's text and the values stay apart until they reach the place that
 * they are meant for, which alone knows how to keep a value as text.
 */
export type Piece = string | Insertion;

/** A value that must stay text. One that the author marked `|raw` is a plain string instead. */
export interface Insertion {
  /** The placeholder as written, such as `{{report}}`, for messages. */
  readonly source: string;
  readonly text: string;
  /** The arguments that it makes where it stands alone as a word of a command: a list's items, a toggle's flags. */
  readonly words?: readonly string[];
  /** Whether `text` is known to be JSON, and is to be inserted as such where JSON is written. */
  readonly isJson?: boolean;
}

export function plainText(pieces: readonly Piece[]): string {
  let text = "";
  for (const piece of pieces) text += typeof piece === "string" ? piece : piece.text;
  return text;
}
