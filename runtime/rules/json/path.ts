// A parsed JSONPath. Inserted values are part of its names and literals, and are never parsed.
import type { Pattern } from "../pattern.js";
import type { Method } from "./methods.js";
import type { JsonValue } from "./value.js";

export interface Path {
  /** Whether it starts at `@` rather than at `$`. */
  readonly isRelative: boolean;
  readonly segments: readonly Segment[];
}

export type Segment =
  | Selector
  | { readonly kind: "descendants"; readonly selector: Selector }
  /** `^` and `~`. */
  | { readonly kind: "parent" }
  | { readonly kind: "name" };

export type Selector =
  /** A member of an object or, if it is a whole number, an item of a list. */
  | { readonly kind: "key"; readonly key: string }
  /** `.length`, which yields to an object's member of that name, and `length()`, which does not. */
  | { readonly kind: "length" | "size" }
  | { readonly kind: "wildcard" }
  | Slice
  | { readonly kind: "filter"; readonly condition: Expression }
  /** `[(…)]`: the member or item that an expression names. */
  | { readonly kind: "computed"; readonly key: Expression }
  | { readonly kind: "union"; readonly selectors: readonly Selector[] };

export interface Slice {
  readonly kind: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export type Expression =
  | { readonly kind: "literal"; readonly value: JsonValue }
  | { readonly kind: "path"; readonly path: Path }
  | { readonly kind: "call"; readonly method: Method; readonly operand: Expression; readonly argument?: Expression }
  /** As in JavaScript, a miss is null for `match()` and false for `test()`. */
  | { readonly kind: "matches"; readonly operand: Expression; readonly pattern: Pattern; readonly miss: false | null }
  | { readonly kind: "arithmetic"; readonly left: Expression; readonly sign: Sign; readonly right: Expression }
  | { readonly kind: "compare"; readonly left: Expression; readonly operator: Operator; readonly right: Expression }
  | { readonly kind: "any" | "all"; readonly conditions: readonly Expression[] }
  | { readonly kind: "not"; readonly condition: Expression };

export type Operator = "==" | "<" | "<=" | ">" | ">=" | "in";

export type Sign = "+" | "-" | "*" | "%";
