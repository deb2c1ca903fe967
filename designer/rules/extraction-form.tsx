import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** A selector with its cut and a preview: an output sub-step's `from`, or a load's `values`. `action` holds the call. */
export function ExtractionForm(_: {
  readonly at: Spot;
  readonly action: Spot;
  readonly label: string;
  readonly isValues?: boolean;
}): ReactNode {
  return null;
}
