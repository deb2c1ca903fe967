import type { ReactNode } from "react";

export function RevisionsPane(): ReactNode {
  return null;
}
