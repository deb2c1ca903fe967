import { ArrowDown, ArrowUp } from "lucide-react";
import type { MenuEntry } from "../ui/menu.js";

/** A menu's entries for the item at `index` among `total`. */
export function reorderEntries(index: number, total: number, moveTo: (index: number) => void): MenuEntry[] {
  return [
    { label: "Move up", icon: ArrowUp, disabled: index === 0, onAction: () => moveTo(index - 1) },
    { label: "Move down", icon: ArrowDown, disabled: index === total - 1, onAction: () => moveTo(index + 1) },
  ];
}
