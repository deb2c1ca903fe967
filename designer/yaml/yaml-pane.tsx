import type { ReactNode } from "react";

export default function YamlPane(): ReactNode {
  return null;
}
