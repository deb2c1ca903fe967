import { useState } from "react";
import { Refusal } from "../../runtime/definitions/index.js";
import { anchorOf } from "../draft/held.js";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";

/**
 * The value and the `onChange` of a field whose text is a translation of the document, such as a body as JSON.
 * While `write` throws a Refusal, the text is held: it is a problem at `spot`, and is saved and undone with the draft.
 */
export function useTyped(
  spot: Spot,
  print: () => string,
  write: (text: string) => void,
): [string, (text: string) => void] {
  const { editor } = spot;
  const isHere = ({ at }: { at: Spot["path"] }): boolean => anchorOf(at) === anchorOf(spot.path);
  const held = useEditorState((state) => state.held.find(isHere)?.text);
  const printed = useEditorState(print);
  // The author's own spelling stays for as long as it means what the document says.
  const [typed, setTyped] = useState<{ text: string; means: string }>();

  function change(text: string): void {
    const others = editor.state.held.filter((each) => !isHere(each));
    const burst = anchorOf(spot.path.slice(0, -1));
    try {
      editor.batch(() => {
        if (held !== undefined) editor.change({ held: others });
        write(text);
      }, burst);
      setTyped({ text, means: print() });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      editor.change({ held: [...others, { at: spot.path, text, message: error.explanation }] }, burst);
    }
  }
  return [held ?? (typed?.means === printed ? typed.text : printed), change];
}
