import type { ReactNode } from "react";
import type { Spot } from "../draft/spot.js";

/** What REST and SOAP calls share: folds for authentication, and for time-out, retry and certificates. */
export function HttpSettings(_: { readonly at: Spot }): ReactNode {
  return null;
}
