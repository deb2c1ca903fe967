import type { ReactNode } from "react";

export function NewerRevision(): ReactNode {
  return null;
}
