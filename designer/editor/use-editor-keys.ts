import { useEffect } from "react";
import { anchorsAround } from "../draft/findings.js";
import { useEditor, useView } from "../draft/hooks.js";

/** Fields that do not edit the plug-in keep the browser's own undo. */
const OWN_UNDO = "[role=dialog], [data-own-undo], .find-widget";
const SHARED_UNDO = ".code-editor :not(.find-widget *)";

/** One history for all forms and the text. */
export function useUndoKeys(): void {
  const editor = useEditor();
  useEffect(() => {
    function onKeyDown(event: KeyboardEvent): void {
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return;
      const { target } = event;
      if (target instanceof Element && target.closest(OWN_UNDO) && !target.matches(SHARED_UNDO)) return;
      event.preventDefault();
      event.stopPropagation();
      if (key === "y" || event.shiftKey) editor.redo();
      else editor.undo();
    }
    addEventListener("keydown", onKeyDown, { capture: true });
    return () => removeEventListener("keydown", onKeyDown, { capture: true });
  }, [editor]);
}

export function useFocusOnReveal(): void {
  const revealed = useView((view) => view.revealed);
  useEffect(() => {
    if (!revealed) return undefined;
    const before = document.activeElement;
    // After a menu that asked for this has handed the focus back to its button.
    const timer = setTimeout(() => {
      // Whoever has gone on to another field is about to type there.
      const now = document.activeElement;
      if (now !== before && now?.matches(".pane :is(input, textarea)")) return;
      const element = anchorsAround(revealed.path)
        .map((anchor) => document.querySelector(`.pane [data-anchor="${CSS.escape(anchor)}"]`))
        .find(Boolean);
      const control =
        element?.querySelector<HTMLElement>("input, select, textarea") ?? element?.querySelector("button");
      control?.focus({ preventScroll: true });
      (control ?? element)?.scrollIntoView({ block: "center" });
    }, 50);
    return () => clearTimeout(timer);
  }, [revealed]);
}
