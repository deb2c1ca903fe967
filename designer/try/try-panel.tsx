import type { ReactNode } from "react";

export function TryPanel(): ReactNode {
  return null;
}
