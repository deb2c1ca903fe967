import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** A map of templates, as a table or as `key=value` lines. `repeats`: a key can come several times, as a list. */
export function PairsField(_: {
  readonly at: Spot;
  readonly label: string;
  readonly noun: string;
  readonly repeats?: boolean;
}): ReactNode {
  return null;
}
