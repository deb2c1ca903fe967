import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** The choice of command, REST or SOAP, and that call's form. `at` holds the call. A load's has nothing to append. */
export function CallForm(_: { readonly at: Spot; readonly isLoad?: boolean }): ReactNode {
  return null;
}
