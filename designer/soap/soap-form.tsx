import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** `at` is the `soap` map. */
export function SoapForm(_: { readonly at: Spot }): ReactNode {
  return null;
}
