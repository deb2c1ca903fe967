import type { ReactNode } from "react";
import { useClaim, useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "./fields.js";
import { parseLines, printLines, writePairs } from "./pairs-field-lines.js";
import { PairsTable } from "./pairs-field-table.js";
import { AS_TEXT, useTableOrText } from "./pairs-field-views.js";
import { Part } from "./part.js";
import { TemplateInput } from "./template-input.js";
import { useTyped } from "./use-typed.js";

interface PairsFieldProps {
  readonly at: Spot;
  readonly label: string;
  readonly noun: string;
  /** A key can come several times, as a list. */
  readonly repeats?: boolean;
  /** The map stays when its last entry goes. */
  readonly keepEmpty?: boolean;
  readonly help?: ReactNode;
  /** In place of the plain field for a value. */
  readonly valueField?: (value: Spot, label: string, name: string) => ReactNode;
}

/** A map of templates, as a table or as `key=value` lines. */
export function PairsField(props: PairsFieldProps): ReactNode {
  const { label, noun, repeats = false, keepEmpty, help, valueField = plainValue } = props;
  const at = keepEmpty ? props.at : props.at.sparse();
  const fitsLines = useEditorState(({ doc }) => printLines(doc, at.path, repeats) !== undefined);
  const [view, views] = useTableOrText(at, label, "table", fitsLines ? undefined : "table");
  return (
    <div role="group" aria-label={label}>
      <Part at={at} className="pairs">
        <div className="row">
          <span className="pairs-label">{label}</span>
          <span className="help grow truncate">{help}</span>
          {views}
        </div>
        {view === "text" ? (
          <Lines {...props} at={at} />
        ) : (
          <PairsTable {...{ at, noun, repeats }}>{valueField}</PairsTable>
        )}
      </Part>
    </div>
  );
}

function plainValue(at: Spot, label: string): ReactNode {
  return <TextField {...{ at, label }} hideLabel template keepEmpty />;
}

function Lines({ at, label, repeats = false, keepEmpty }: PairsFieldProps): ReactNode {
  const { editor } = at;
  const own = at.at(AS_TEXT);
  const [value, onChange] = useTyped(
    own,
    () => printLines(editor.state.doc, at.path, repeats) ?? "",
    (text) => {
      const pairs = parseLines(text, repeats);
      // Through the spot, since a part around the map may be in its short form.
      if (pairs.size === 0 || at.read() === undefined) at.write(pairs.size > 0 || keepEmpty ? {} : undefined);
      editor.change({ doc: writePairs(editor.state.doc, at.path, pairs) });
    },
  );
  return (
    <TemplateInput
      {...{ at, value, onChange }}
      {...useClaim(own)}
      label={`${label} as text`}
      hideLabel
      rows={3}
      placeholder="name=value or Name: value, one on each line"
    />
  );
}
