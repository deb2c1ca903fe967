import type { ReactNode } from "react";
import { Refusal, isMap } from "../../runtime/definitions/index.js";
import { textOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useClaim, useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { PairsTable } from "../fields/pairs-field-table.js";
import { AS_TEXT, useTableOrText } from "../fields/pairs-field-views.js";
import { Part } from "../fields/part.js";
import { TemplateInput } from "../fields/template-input.js";
import { useTyped } from "../fields/use-typed.js";
import { Select } from "../ui/inputs.js";
import { isJsonName, jsonBodyOf, jsonCellOf, withJsonFilter } from "./json-text.js";

export function JsonBody({ at }: { readonly at: Spot }): ReactNode {
  const isFlat = useEditorState(() => {
    const data = at.read();
    return isMap(data) && Object.values(data).every((value) => value === null || typeof value === "string");
  });
  const [view, views] = useTableOrText(at, "the JSON body", "text", isFlat ? undefined : "text");
  return (
    <Part at={at} className="pairs">
      {view === "text" ? (
        <AsText at={at} />
      ) : (
        <PairsTable at={at} noun="field">
          {(value, label) => <Cell at={value} label={label} />}
        </PairsTable>
      )}
      <div className="row">
        <p className="help grow">
          <code>{'"{{name}}"'}</code> sends text. <code>{'"{{name|json}}"'}</code> sends a number, a list or an object.
        </p>
        {views}
      </div>
    </Part>
  );
}

function AsText({ at }: { readonly at: Spot }): ReactNode {
  const own = at.at(AS_TEXT);
  const [value, onChange] = useTyped(
    own,
    () => at.editor.state.doc.jsonAt(at.path) ?? "",
    (text) => at.write(jsonBodyOf(text)),
  );
  return <TemplateInput {...{ at, value, onChange }} {...useClaim(own)} label="JSON body" hideLabel rows={3} />;
}

/** JSON tells 5 from "5", so each value has a type. */
function Cell({ at, label }: { readonly at: Spot; readonly label: string }): ReactNode {
  const { editor } = at;
  const isText = useEditorState(({ doc, held }) => {
    if (held.some((each) => anchorOf(each.at) === anchorOf(at.path))) return false;
    return (doc.jsonAt(at.path) ?? "").startsWith('"') && !isJsonName(textOf(at.read()));
  });
  const [value, onChange] = useTyped(
    at,
    () => (at.read() === null ? "null" : textOf(at.read())),
    (text) => at.write(isText ? text : jsonCellOf(text)),
  );
  function retype(type: string): void {
    const held = editor.state.held.filter((each) => anchorOf(each.at) !== anchorOf(at.path));
    try {
      const written = type === "text" ? withJsonFilter(value, false) : jsonCellOf(withJsonFilter(value, true));
      editor.batch(() => {
        editor.change({ held });
        at.write(written);
      });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      editor.change({ held: [...held, { at: at.path, text: value, message: error.explanation }] });
    }
  }
  return (
    <div className="call-typed">
      <Select
        label={`${label} type`}
        hideLabel
        value={isText ? "text" : "json"}
        options={[
          ["text", "Text"],
          ["json", "JSON"],
        ]}
        onChange={retype}
      />
      <TemplateInput {...{ at, label, value, onChange }} {...useClaim(at)} hideLabel />
    </div>
  );
}
