import type { ReactNode } from "react";

export default function ConnectionsPage(): ReactNode {
  return null;
}
