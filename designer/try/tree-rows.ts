import type { ReplyNode } from "./suggest/reply-node.js";

export interface TreeRow {
  readonly node: ReplyNode;
  readonly level: number;
  /** From 1, among its siblings. */
  readonly position: number;
  /** The row stands for so many children of `node` that are not shown yet. */
  readonly rest?: number;
}

/** For each open node, by its id, how many of its children are shown. */
export type Opened = ReadonlyMap<string, number>;

export const PAGE = 100;
const FIRST_ROWS = 150;

/** Level by level, as much as fits a first look. */
export function openAtFirst(root: ReplyNode): Opened {
  const opened = new Map<string, number>();
  const queue = [root];
  for (const node of queue) {
    const shown = Math.min(node.size, PAGE);
    if (shown === 0 || queue.length + shown > FIRST_ROWS) continue;
    opened.set(node.id, PAGE);
    for (let index = 0; index < shown; index++) queue.push(node.child(index));
  }
  return opened;
}

export function rowsOf(root: ReplyNode, opened: Opened): TreeRow[] {
  const rows: TreeRow[] = [];
  function visit(node: ReplyNode, level: number, position: number): void {
    rows.push({ node, level, position });
    const shown = Math.min(node.size, opened.get(node.id) ?? 0);
    for (let index = 0; index < shown; index++) visit(node.child(index), level + 1, index + 1);
    if (shown > 0 && shown < node.size)
      rows.push({ node, level: level + 1, position: shown + 1, rest: node.size - shown });
  }
  visit(root, 1, 1);
  return rows;
}
