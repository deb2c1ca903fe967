import type { Span } from "./source.js";

/** A YAML or JSON value with its place in the file. Every scalar is text as it was typed; one left empty is null. */
export interface TreeNode extends Span {
  readonly key?: Span;
  value: string | null | TreeNode[] | Map<string, TreeNode>;
  /** A scalar without quotes, which a JSON body may read as a number, a boolean or null. */
  readonly plain?: boolean;
  /** An item's place in its list as written, from 0. */
  readonly index?: number;
  /** It was reported, and this is our guess at what was meant. If the guess does not fit, that is no further fault. */
  readonly guessed?: boolean;
  /** Keys or items that were reported as wrong and taken out, so that the rest could be checked. */
  removed?: ReadonlyMap<string, TreeNode>;
}

export type Data = string | null | Data[] | { [key: string]: Data };

export function toData({ value }: TreeNode): Data {
  if (value instanceof Map) return Object.fromEntries(Array.from(value, ([key, child]) => [key, toData(child)]));
  return Array.isArray(value) ? value.map(toData) : value;
}

export function childOf({ value }: TreeNode, key: PropertyKey): TreeNode | undefined {
  if (value instanceof Map) return value.get(String(key));
  return Array.isArray(value) && typeof key === "number" ? value[key] : undefined;
}
