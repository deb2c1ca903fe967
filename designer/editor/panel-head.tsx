import { X } from "lucide-react";
import type { ReactNode } from "react";
import { useEditor } from "../draft/hooks.js";
import { IconButton } from "../ui/button.js";

/** The top of the panel beside the tabs. */
export function PanelHead({ title, children }: { readonly title: string; readonly children?: ReactNode }): ReactNode {
  const { view } = useEditor();
  function close(): void {
    // The button that opened the panel.
    document.querySelector<HTMLElement>(".editor-head [aria-pressed=true]")?.focus();
    view.update({ panel: undefined });
  }
  return (
    <div className="row panel-head">
      <h2 className="grow">{title}</h2>
      {children}
      <IconButton label="Close the panel" icon={X} small onPress={close} />
    </div>
  );
}
