/** Gives its items back with the least first. */
export class Heap<Item> {
  readonly #items: Item[] = [];
  readonly #compare: (a: Item, b: Item) => number;

  constructor(compare: (a: Item, b: Item) => number) {
    this.#compare = compare;
  }

  add(item: Item): void {
    const items = this.#items;
    let index = items.length;
    for (let parent; index > 0 && this.#compare(item, items[(parent = (index - 1) >> 1)] as Item) < 0; index = parent)
      items[index] = items[parent] as Item;
    items[index] = item;
  }

  take(): Item | undefined {
    const items = this.#items;
    const [least, last] = [items[0], items.pop()];
    if (last === undefined || items.length === 0) return least;
    let index = 0;
    for (let child = 1; child < items.length; child = 2 * index + 1) {
      if (child + 1 < items.length && this.#compare(items[child + 1] as Item, items[child] as Item) < 0) child++;
      if (this.#compare(items[child] as Item, last) >= 0) break;
      items[index] = items[child] as Item;
      index = child;
    }
    items[index] = last;
    return least;
  }
}
