import type { ReactNode } from "react";

export function AttributesPane(): ReactNode {
  return null;
}
