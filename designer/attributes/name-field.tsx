import { type KeyboardEvent, type ReactNode, useEffectEvent, useLayoutEffect, useState } from "react";
import { anchorOf } from "../draft/held.js";
import { useClaim, useEditorState } from "../draft/hooks.js";
import { NAME_FIELD } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";
import { renameAttribute } from "./actions.js";
import { faultInRenaming } from "./naming.js";

/** Renames an attribute and its uses once the name is typed. A name that cannot be used is held with the draft. */
export function NameField({ at, onEdit }: { readonly at: Spot; readonly onEdit: () => void }): ReactNode {
  const { editor } = at;
  const name = String(at.key);
  // No document has this path.
  const own = at.at(NAME_FIELD);
  const { anchor, problems } = useClaim(own);
  const held = useEditorState((state) => state.held.find((each) => anchorOf(each.at) === anchor)?.text);
  const [typed, setTyped] = useState<{ text: string; fault?: string }>();
  const faultIn = (text: string): string | undefined => faultInRenaming(editor.state.doc.data, name, text.trim());

  function commit(): void {
    const text = (typed?.text ?? held)?.trim();
    if (text === undefined || at.read() === undefined) return;
    setTyped(undefined);
    const message = faultIn(text);
    if (message !== undefined && text === held) return;
    const others = editor.state.held.filter((each) => anchorOf(each.at) !== anchor);
    editor.batch(() => {
      if (message !== undefined) return editor.change({ held: [...others, { at: own.path, text, message }] });
      if (held !== undefined) editor.change({ held: others });
      if (text !== name) renameAttribute(at, text);
    });
  }
  const onLeave = useEffectEvent(() => typed && commit());
  // When the whole page goes, as on Back, this must end before the effect that stores the draft does.
  useLayoutEffect(() => {
    const leave = (): void => onLeave();
    addEventListener("beforeunload", leave, { capture: true });
    return () => {
      removeEventListener("beforeunload", leave, { capture: true });
      leave();
    };
  }, []);

  return (
    <div data-own-undo={typed && ""}>
      <TextInput
        label="Name"
        mono
        anchor={anchor}
        value={typed?.text ?? held ?? name}
        help={
          typed && !typed.fault ? (
            "Enter renames it and its uses."
          ) : (
            <>
              Steps read it as <code>{`{{${name}}}`}</code>
            </>
          )
        }
        problems={typed ? errorIf(typed.fault) : problems}
        onChange={(text) => {
          setTyped({ text, fault: faultIn(text) });
          onEdit();
        }}
        control={{
          onBlur: commit,
          onKeyDown({ key, nativeEvent }: KeyboardEvent) {
            if (key === "Enter" && !nativeEvent.isComposing) commit();
            if (key === "Escape") setTyped(undefined);
          },
        }}
      />
    </div>
  );
}
