import type { ReactNode } from "react";

export function DraftMenu(): ReactNode {
  return null;
}
