import { Refusal } from "../../../definitions/index.js";

const BASE_STEPS = 20_000;
/** Enough for a pattern that reads the rest of a long line again from each of its characters. */
const STEPS_PER_CHARACTER = 5000;
/** A few tenths of a second. */
const MAX_STEPS = 5_000_000;

/** The work that one search may do. It counts steps and not time, so every machine gives the same answer. */
export class Budget {
  readonly #length: number;
  #left: number;

  constructor(textLength: number) {
    this.#length = textLength;
    this.#left = Math.min(BASE_STEPS + STEPS_PER_CHARACTER * textLength, MAX_STEPS);
  }

  spend(steps: number): void {
    if ((this.#left -= steps) >= 0) return;
    throw new Refusal(`the pattern takes too many steps on a text of ${this.#length} characters`, {
      fix:
        'Anchor it with "^", avoid a repeat inside a repeat, or apply it to each line. ' +
        "A pattern without look-ahead, back-references, atomic groups and possessive quantifiers has no limit.",
    });
  }
}
