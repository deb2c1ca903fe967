import type { ReactNode } from "react";
import { callKindOf } from "../calls/kind.js";
import { useEditor } from "../draft/hooks.js";
import { RuleSentence } from "../rules/rule-sentence.js";
import type { Path, YamlText } from "../text/index.js";
import { notify } from "../ui/feedback.js";
import { follow } from "./follow.js";
import { actionOf } from "./places.js";
import "./try.css";

/** A part of a text that was sent to the host. */
interface SentPart {
  readonly doc: YamlText;
  readonly path: Path;
}

/** Leads to where the part is now. */
export function PartLink({ doc, path, children }: SentPart & { readonly children: ReactNode }): ReactNode {
  const editor = useEditor();
  function go(): void {
    const now = follow(path, doc.data, editor.state.doc.data);
    if (now) editor.view.reveal(now);
    else notify("That part has been changed or removed since the run.", "info");
  }
  return (
    <button type="button" className="try-link" onClick={go}>
      {children}
    </button>
  );
}

export function SentRule({ doc, path }: SentPart): ReactNode {
  return <RuleSentence rule={doc.get(path)} source={callKindOf(doc.get(actionOf(path)))} />;
}
