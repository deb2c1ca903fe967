import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** An operator and its value, in one line. */
export function ComparisonField(_: { readonly at: Spot; readonly label: string }): ReactNode {
  return null;
}
