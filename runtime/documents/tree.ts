// Trees that come from no file, and changes to those that do.
import type { TreeNode } from "../definitions/index.js";

/** From parsed JSON. */
export function treeOf(data: unknown, at: Pick<TreeNode, "start" | "end"> = { start: 0, end: 0 }): TreeNode {
  const span = { start: at.start, end: at.end };
  if (Array.isArray(data)) return { ...span, value: data.map((item, index) => ({ ...treeOf(item, at), index })) };
  if (typeof data === "string") return { ...span, value: data };
  if (typeof data === "number" || typeof data === "boolean") return { ...span, value: String(data), plain: true };
  if (!data) return { ...span, value: null };
  return { ...span, value: new Map(Object.entries(data).map(([key, item]) => [key, treeOf(item, at)])) };
}

export function entriesOf(node: TreeNode | undefined): ReadonlyMap<string, TreeNode> {
  return node?.value instanceof Map ? node.value : new Map();
}

export function textAt(node: TreeNode, key: string): string | undefined {
  const value = entriesOf(node).get(key)?.value;
  return typeof value === "string" ? value : undefined;
}

/** Sets a key, or takes it out. The map is replaced, since an alias may share it. */
export function setEntry(node: TreeNode, key: string, child: TreeNode | undefined): void {
  const entries = new Map(entriesOf(node));
  if (child) entries.set(key, child);
  else entries.delete(key);
  node.value = entries;
}

/** Its characters, and its keys and values, with aliases written out. */
export function measure({ value }: TreeNode, sum = { size: 0, count: 0 }): { size: number; count: number } {
  sum.count++;
  if (typeof value === "string") sum.size += value.length;
  else if (Array.isArray(value)) for (const item of value) measure(item, sum);
  else {
    for (const [key, child] of value ?? []) {
      sum.size += key.length;
      sum.count++;
      measure(child, sum);
    }
  }
  return sum;
}
