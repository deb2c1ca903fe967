// A parsed pattern. Flags are gone from it: each has had its effect on the nodes in its reach.
import type { Anchor } from "./anchors.js";
import type { CharacterSet } from "./character-set.js";

export interface Tree {
  readonly root: Node;
  readonly groupCount: number;
  readonly refersBack: boolean;
  readonly anchorsEnd: boolean;
}

export type Node =
  | { readonly kind: "character"; readonly set: CharacterSet }
  | { readonly kind: "anchor"; readonly holds: Anchor }
  | { readonly kind: "reference"; readonly group: number; readonly ignoresCase: boolean }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Node[] }
  | { readonly kind: "group"; readonly group: number; readonly body: Node }
  | { readonly kind: "atomic"; readonly body: Node }
  | { readonly kind: "look"; readonly isBehind: boolean; readonly isNegated: boolean; readonly body: Node }
  | Repeat;

export interface Repeat {
  readonly kind: "repeat";
  readonly min: number;
  readonly max: number;
  readonly isGreedy: boolean;
  readonly body: Node;
}
