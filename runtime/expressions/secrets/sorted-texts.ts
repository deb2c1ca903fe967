/** The texts from `low` up to `high`, which share their first `length` code units. */
export interface Prefix {
  readonly low: number;
  readonly high: number;
  readonly length: number;
}

/** Texts that are searched a character at a time, as in a trie, but with no memory besides the texts. */
export class SortedTexts {
  readonly #texts: string[] = [];
  readonly #known = new Set<string>();
  #isSorted = true;

  /** Whether `text` is new. If so, no earlier Prefix is valid. */
  add(text: string): boolean {
    if (this.#known.has(text)) return false;
    this.#known.add(text);
    this.#texts.push(text);
    this.#isSorted = false;
    return true;
  }

  /** The empty prefix, which all texts have. */
  root(): Prefix {
    if (!this.#isSorted) this.#texts.sort();
    this.#isSorted = true;
    return { low: 0, high: this.#texts.length, length: 0 };
  }

  /** Whether the prefix is one of the texts. */
  isWhole({ low, length }: Prefix): boolean {
    return this.#texts[low]?.length === length;
  }

  /** Whether some text is longer than the prefix. */
  goesOn({ high, length }: Prefix): boolean {
    return (this.#texts[high - 1]?.length ?? 0) > length;
  }

  /** The prefix with `more` after it, if some text starts so. */
  extend({ low, high, length }: Prefix, more: string): Prefix | undefined {
    for (let index = 0; index < more.length; index++, length++) {
      const unit = more.charCodeAt(index);
      low = this.#firstFrom(unit, length, low, high);
      if (low === high || this.#unitAt(low, length) !== unit) return undefined;
      high = this.#firstFrom(unit + 1, length, low + 1, high);
    }
    return { low, high, length };
  }

  /** The first text of a range whose code unit at `offset` is at least `unit`. */
  #firstFrom(unit: number, offset: number, low: number, high: number): number {
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#unitAt(middle, offset) < unit) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #unitAt(index: number, offset: number): number {
    const text = this.#texts[index] ?? "";
    return offset < text.length ? text.charCodeAt(offset) : -1;
  }
}
