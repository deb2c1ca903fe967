// A parsed JSONPath. Inserted values are part of its names and literals, and are never parsed.
import type { Pattern } from "../pattern.js";
import type { JsonValue } from "./value.js";

export interface Path {
  /** Whether it starts at `@` rather than at `$`. */
  readonly isRelative: boolean;
  readonly segments: readonly Segment[];
}

export type Segment = Selector | { readonly kind: "descendants"; readonly selector: Selector };

export type Selector =
  /** A member of an object or, if it is a whole number, an item of a list. */
  | { readonly kind: "key"; readonly key: string }
  /** `.length`, which yields to an object's member of that name, and `length()`, which does not. */
  | { readonly kind: "length" | "size" }
  | { readonly kind: "wildcard" }
  | Slice
  | { readonly kind: "filter"; readonly condition: Condition }
  | { readonly kind: "union"; readonly selectors: readonly Selector[] };

export interface Slice {
  readonly kind: "slice";
  readonly start: number | undefined;
  readonly end: number | undefined;
  readonly step: number;
}

export type Condition =
  | { readonly kind: "any" | "all"; readonly conditions: readonly Condition[] }
  | { readonly kind: "not"; readonly condition: Condition }
  | { readonly kind: "exists"; readonly operand: Operand }
  | { readonly kind: "matches"; readonly operand: Operand; readonly pattern: Pattern }
  | { readonly kind: "compare"; readonly left: Operand; readonly operator: Operator; readonly right: Operand };

export type Operator = "==" | "<" | "<=" | ">" | ">=" | "in";

export type Operand = Path | { readonly literal: JsonValue };
