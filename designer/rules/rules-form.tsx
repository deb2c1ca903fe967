import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** A whole Section. `at` holds the call and its `rules`; its key tells which sub-step it is. */
export function RulesForm(_: { readonly at: Spot }): ReactNode {
  return null;
}
