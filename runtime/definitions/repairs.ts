import type { TreeNode } from "./tree.js";

/** Changes to a tree, made together. Each key or index of a node is taken out, or gets the name that was meant. */
export class Repairs {
  readonly #planned = new Map<TreeNode, Map<string | number, string | undefined>>();

  remove(parent: TreeNode, key: string | number): void {
    this.rename(parent, key, undefined);
  }

  rename(parent: TreeNode, key: string | number, meant: string | undefined): void {
    const planned = this.#planned.get(parent) ?? new Map<string | number, string | undefined>();
    this.#planned.set(parent, planned.set(key, meant));
  }

  /** Whether a misspelt key of `parent` is to become `key`. */
  supplies(parent: TreeNode, key: string): boolean {
    return [...(this.#planned.get(parent)?.values() ?? [])].includes(key);
  }

  /** Tells whether there was anything to do. */
  apply(): boolean {
    for (const [parent, planned] of this.#planned) {
      const { value } = parent;
      const removed = new Map(parent.removed);
      if (Array.isArray(value)) {
        for (const [index, item] of value.entries()) if (planned.has(index)) removed.set(String(item.index), item);
        parent.value = value.filter((_, index) => !planned.has(index));
      } else if (value instanceof Map) {
        // An alias shares its anchor's map, and can stand where other keys are valid.
        const kept = new Map<string, TreeNode>();
        for (const [key, child] of value) {
          const meant = planned.get(key);
          if (!planned.has(key)) kept.set(key, child);
          else if (meant === undefined || value.has(meant) || kept.has(meant)) removed.set(key, child);
          else kept.set(meant, { ...child, guessed: true });
        }
        parent.value = kept;
      }
      if (removed.size > 0) parent.removed = removed;
    }
    return this.#planned.size > 0;
  }
}
