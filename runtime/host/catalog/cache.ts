/** Keeps what was used last, up to a total weight. A load that is under way is shared, and one that fails is forgotten. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, { readonly value: Promise<Value>; weight: number }>();
  readonly #capacity: number;
  readonly #weigh: (value: Value) => number;
  readonly #onDrop: (() => void) | undefined;
  #weight = 0;

  constructor(capacity: number, weigh: (value: Value) => number = () => 1, onDrop?: () => void) {
    this.#onDrop = onDrop;
    this.#capacity = capacity;
    this.#weigh = weigh;
  }

  get(key: Key, load: () => Promise<Value>): Promise<Value> {
    const known = this.#entries.get(key);
    if (known) {
      this.#entries.delete(key);
      this.#entries.set(key, known);
      return known.value;
    }
    const entry = { value: load(), weight: 0 };
    this.#entries.set(key, entry);
    const isKept = (): boolean => this.#entries.get(key) === entry;
    entry.value.then(
      (value) => {
        if (!isKept()) return;
        this.#weight += entry.weight = this.#weigh(value);
        this.#shrink(key);
      },
      () => isKept() && this.#entries.delete(key),
    );
    return entry.value;
  }

  clear(): void {
    this.#entries.clear();
    this.#weight = 0;
  }

  #shrink(spared: Key): void {
    for (const [key, { weight }] of this.#entries) {
      if (this.#weight <= this.#capacity) return;
      if (key === spared) continue;
      this.#entries.delete(key);
      this.#weight -= weight;
      this.#onDrop?.();
    }
  }
}
