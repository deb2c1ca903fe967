// zod finds every fault before it tells of any, and each costs about 8 kB. A few lines of aliases can repeat one fault
// a million times. So a large tree is first tried a slice at a time, which can be given up early.
import type { TreeNode } from "./tree.js";

const SLICE = 1000;
const LARGE = 10 * SLICE;

export class Slices {
  /** The maps and lists that lack some of their entries. */
  readonly partial = new WeakSet<TreeNode>();
  readonly #sizes = new Map<TreeNode["value"], number>();

  /** Small trees, each with a part of `root` at its true path. There are none if `root` is small itself. */
  of(root: TreeNode): Iterable<TreeNode> {
    return this.#sizeOf(root) > LARGE ? this.#cut(root) : [];
  }

  *#cut(node: TreeNode): Generator<TreeNode> {
    const holding = (entries: [string | number, TreeNode][]): TreeNode => {
      const value = Array.isArray(node.value)
        ? entries.map(([, item]) => item)
        : new Map(entries.map(([key, child]) => [String(key), child]));
      const slice = { ...node, value };
      this.partial.add(slice);
      return slice;
    };
    let [entries, size] = [[] as [string | number, TreeNode][], 0];
    for (const [key, child] of entriesOf(node)) {
      if (this.#sizeOf(child) > SLICE) {
        for (const slice of this.#cut(child)) yield holding([[key, slice]]);
        continue;
      }
      entries.push([key, child]);
      size += this.#sizeOf(child);
      if (size < SLICE) continue;
      yield holding(entries);
      [entries, size] = [[], 0];
    }
    if (entries.length > 0) yield holding(entries);
  }

  /** With aliases written out. */
  #sizeOf(node: TreeNode): number {
    if (node.value === null || typeof node.value === "string") return 1;
    let size = this.#sizes.get(node.value);
    if (size !== undefined) return size;
    size = 1;
    for (const [, child] of entriesOf(node)) size += this.#sizeOf(child);
    this.#sizes.set(node.value, size);
    return size;
  }
}

function entriesOf({ value }: TreeNode): Iterable<[string | number, TreeNode]> {
  return value === null || typeof value === "string" ? [] : value.entries();
}
