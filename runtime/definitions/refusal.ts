/**
 * Something that a user wrote, or a service sent, cannot be used. The message is for that user: it starts in lower
 * case and has no full stop, so that it reads well after the name of a place. Any other error is a bug of ours.
 */
export class Refusal extends Error {
  override readonly name = "Refusal";
  /** What to do about it, as a whole sentence. */
  readonly fix: string | undefined;
  /** The text at fault, so that a caret can point at it. */
  readonly culprit: string | undefined;

  constructor(message: string, { fix, culprit }: { fix?: string; culprit?: string } = {}) {
    super(message);
    this.fix = fix;
    this.culprit = culprit;
  }

  /** The message and the fix as one text. */
  get explanation(): string {
    return this.fix === undefined ? this.message : `${this.message}. ${this.fix}`;
  }
}
