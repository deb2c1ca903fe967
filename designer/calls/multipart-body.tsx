import type { ReactNode } from "react";
import { isMap } from "../../runtime/definitions/index.js";
import { mapOf, textOf } from "../draft/data.js";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { PairsTable } from "../fields/pairs-field-table.js";
import { Part } from "../fields/part.js";
import { Select } from "../ui/inputs.js";
import { TypeChoice } from "./content-type.js";

export function MultipartBody({ at }: { readonly at: Spot }): ReactNode {
  return (
    <Part at={at} className="pairs call-parts">
      <PairsTable at={at} noun="part" repeats>
        {(value, label) => <OnePart at={value.short("text")} label={label} />}
      </PairsTable>
    </Part>
  );
}

function OnePart({ at, label }: { readonly at: Spot; readonly label: string }): ReactNode {
  const kind = useEditorState(() => ("file" in mapOf(at.read()) ? "file" : "text"));
  const hasFileName = useEditorState(() => "filename" in mapOf(at.read()));
  function choose(chosen: string): void {
    const data = at.read();
    if (!isMap(data)) at.write({ [chosen]: textOf(data) });
    else if (chosen in data) at.at(kind).write(undefined);
    else if (kind in data) at.at(kind).rename(chosen);
    else at.at(chosen).write("");
  }
  return (
    <div className="pairs">
      <div className="call-typed">
        <Select
          label={`${label} type`}
          hideLabel
          value={kind}
          options={[
            ["text", "Text"],
            ["file", "File"],
          ]}
          onChange={choose}
        />
        <TextField
          at={at.at(kind)}
          label={label}
          hideLabel
          template
          keepEmpty
          placeholder={kind === "file" ? "A path or a URL" : "Value"}
        />
      </div>
      <div className="call-part-details">
        <TypeChoice
          at={at.at("contentType")}
          label={`${label} content type`}
          hideLabel
          usual={kind === "file" || hasFileName ? "Type by its extension" : "No content type"}
        />
        {(kind === "file" || hasFileName) && (
          <TextField at={at.at("filename")} label={`${label} file name`} hideLabel template placeholder="File name" />
        )}
      </div>
    </div>
  );
}
