import type { ReactNode } from "react";

export default function AccessPage(): ReactNode {
  return null;
}
