import { type ReactNode, useState } from "react";
import { useEditorState } from "../draft/hooks.js";
import { ownKey } from "../draft/own-key.js";
import type { Spot } from "../draft/spot.js";
import { startsWith } from "../text/index.js";
import { Segmented } from "../ui/inputs.js";
import "./pairs-field.css";

type View = "table" | "text";

/** Under this key, which no document has, the text view holds what cannot be written yet. */
export const AS_TEXT = ownKey("text");

/** The view to show, and its switch. A view stays while it holds something unfinished, or is the `only` one that fits. */
export function useTableOrText(at: Spot, label: string, first: View, only?: View): [View, ReactNode] {
  const [chosen, choose] = useState(first);
  const holding = useEditorState(({ held }): View | undefined => {
    const here = held.find((each) => startsWith(each.at, at.path));
    return here && (here.at.at(-1) === AS_TEXT ? "text" : "table");
  });
  const forced = holding ?? only;
  if (forced && forced !== chosen) choose(forced);
  return [
    forced ?? chosen,
    <fieldset className="pairs-views" disabled={forced !== undefined} role="none">
      <Segmented<View>
        small
        label={`View of ${label}`}
        value={forced ?? chosen}
        options={[
          ["table", "Table"],
          ["text", "Text"],
        ]}
        onChange={choose}
      />
    </fieldset>,
  ];
}
