import type { ReactNode } from "react";

export function TestsPane(): ReactNode {
  return null;
}
