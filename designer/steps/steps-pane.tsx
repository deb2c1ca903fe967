import type { ReactNode } from "react";

export function StepsPane(): ReactNode {
  return null;
}
