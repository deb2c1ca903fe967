import type { ReactNode } from "react";
import { useEditorState } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { PairsField } from "../fields/pairs-field.js";
import { Segmented } from "../ui/inputs.js";
import { ContentType } from "./content-type.js";
import { JsonBody } from "./json-body.js";
import { MultipartBody } from "./multipart-body.js";
import { BODY_KINDS, type BodyKind, bodyKindOf, presetOf } from "./shapes.js";
import { exchange } from "./shelf.js";
import { useInherited } from "./use-inherited.js";

const CONTENT_TYPES = {
  json: {
    usual: "application/json",
    types: ["application/json-patch+json", "application/merge-patch+json", "application/vnd.api+json"],
  },
  form: { usual: "application/x-www-form-urlencoded", types: [] },
  text: { usual: "text/plain; charset=utf-8", help: "Values in the text are escaped for a JSON or XML type." },
  multipart: { usual: "multipart/form-data", types: ["multipart/mixed", "multipart/related"] },
  file: { usual: "by the file's extension" },
};

/** `at` is a request or a preset. */
export function BodyForm({ at }: { readonly at: Spot }): ReactNode {
  const kind = useEditorState(() => bodyKindOf(at.read()));
  const inheritedKind = useEditorState(({ doc }) => bodyKindOf(presetOf(at.read(), doc)));
  const inherited = useInherited(at);
  const kinds = Object.entries(BODY_KINDS) as [BodyKind, string][];
  function choose(chosen: BodyKind | ""): void {
    at.editor.batch(() => {
      if (chosen !== "" && (at.at("method").read() ?? inherited.method) === undefined) at.at("method").write("POST");
      const fresh = chosen === "text" || chosen === "file" ? "" : {};
      exchange(at.editor, kind && { at: at.at(kind) }, chosen === "" ? undefined : { at: at.at(chosen) }, fresh);
    });
  }
  return (
    <div role="group" aria-label="Body" className="stack tight">
      <div className="row wrap">
        <span className="pairs-label">Body</span>
        <Segmented<BodyKind | "">
          small
          label="Kind of body"
          value={kind ?? ""}
          options={[["", inheritedKind ? "Preset's" : "None"], ...kinds]}
          onChange={choose}
        />
      </div>
      {!kind && inheritedKind && <p className="help">The preset's body is sent ({BODY_KINDS[inheritedKind]}).</p>}
      {kind === "json" && <JsonBody at={at.at("json")} />}
      {kind === "form" && <PairsField at={at.at("form")} label="Form fields" noun="field" repeats keepEmpty />}
      {kind === "multipart" && <MultipartBody at={at.at("multipart")} />}
      {kind === "text" && <TextField at={at.at("text")} label="Text body" hideLabel template keepEmpty rows={4} />}
      {kind === "file" && (
        <TextField at={at.at("file")} label="File to send" template keepEmpty placeholder="A path or a URL" />
      )}
      {kind && <ContentType key={kind} at={at} {...CONTENT_TYPES[kind]} />}
    </div>
  );
}
