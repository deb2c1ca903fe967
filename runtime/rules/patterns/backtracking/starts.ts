// Most of a long text cannot start a match. Passing over it takes linear time, and so costs none of the budget.
import { textStart } from "./anchors.js";
import type { CharacterSet } from "./character-set.js";
import type { Node, Tree } from "./tree.js";

/** The positions that are worth a try, in order. Each is asked for only when the one before has failed. */
export function* starts({ root, refersBack }: Tree, text: string, end: number): Generator<number, void> {
  const first = opening(root);
  if (first.kind === "anchor" && first.holds === textStart) {
    yield 0;
    return;
  }

  const [min, max, body] = first.kind === "repeat" ? [first.min, first.max, first.body] : [1, 1, first];
  const set = body.kind === "character" ? body.set : undefined;
  const startsWith = (wanted: CharacterSet, at: number): boolean => at < end && wanted.has(text.codePointAt(at) ?? 0);
  const after = (at: number): number => at + ((text.codePointAt(at) ?? 0) > 0xffff ? 2 : 1);

  for (let at = 0; at <= end; at = after(at)) {
    if (set && min > 0 && !startsWith(set, at)) continue;
    yield at;
    // Where `\d+…` has failed, it fails from each later digit too, unless what it took is used again.
    if (set && max === Infinity && !refersBack) while (startsWith(set, at)) at = after(at);
  }
}

/** The innermost node that every match starts with. */
function opening(node: Node): Node {
  const inner = node.kind === "group" ? node.body : node.kind === "sequence" ? node.parts[0] : undefined;
  return inner ? opening(inner) : node;
}
