import type { ReactNode } from "react";

export function GeneralPane(): ReactNode {
  return null;
}
