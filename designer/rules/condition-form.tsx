import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** A whole Section. `at` is a step's `if`. */
export function ConditionForm(_: { readonly at: Spot }): ReactNode {
  return null;
}
