import { useEffect, useState } from "react";
import { useEditor } from "../draft/hooks.js";
import type { YamlText } from "../text/index.js";

const PAUSE = 250;

/** The draft as it was when typing last paused, so that a keystroke elsewhere draws nothing here. */
export function useSettledDoc(): YamlText {
  const editor = useEditor();
  const [doc, setDoc] = useState(editor.state.doc);
  useEffect(() => {
    const settle = (): void => setDoc(editor.state.doc);
    let timer = setTimeout(settle);
    const unsubscribe = editor.subscribe(() => {
      clearTimeout(timer);
      timer = setTimeout(settle, PAUSE);
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, [editor]);
  return doc;
}
