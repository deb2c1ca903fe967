import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { Finding } from "../draft/check.js";
import { mapOf, textOf } from "../draft/data.js";
import { useEditor, useEditorState, useFindings } from "../draft/hooks.js";
import { tabOf } from "../draft/view.js";
import type { YamlText } from "../text/index.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/feedback.js";
import { Messages } from "../ui/field.js";
import { PanelHead } from "./panel-head.js";

const MOST_SHOWN = 200;

export function ProblemsPanel(): ReactNode {
  const findings = useFindings();
  return (
    <aside className="side-panel problems-panel" aria-label="Problems">
      <PanelHead title="Problems" />
      {findings.length === 0 ? (
        <Empty icon={CircleCheck} title="No problems">
          The plug-in is checked as you type.
        </Empty>
      ) : (
        <ul className="scroll">
          {findings.slice(0, MOST_SHOWN).map((finding, index) => (
            <Entry key={index} finding={finding} />
          ))}
          {findings.length > MOST_SHOWN && <li className="muted">And {findings.length - MOST_SHOWN} more.</li>}
        </ul>
      )}
    </aside>
  );
}

function Entry({ finding }: { readonly finding: Finding }): ReactNode {
  const editor = useEditor();
  const { at, line, column } = finding;
  const place = useEditorState(({ doc }) => describePlace(doc, finding));
  const held = useEditorState((state) => state.held.find((each) => each.at === at));
  return (
    <li className="stack tight">
      {place && <strong>{place}</strong>}
      <Messages problems={[finding]} />
      <div className="row">
        {tabOf(at) !== "yaml" && (
          <Button small onPress={() => editor.view.reveal(at)}>
            Go to the field
          </Button>
        )}
        {line !== undefined && (
          <Button small onPress={() => editor.view.revealLine(line, column)}>
            Line {line}
          </Button>
        )}
        {held && (
          <Button small onPress={() => editor.change({ held: editor.state.held.filter((each) => each !== held) })}>
            Discard what was typed
          </Button>
        )}
      </div>
    </li>
  );
}

/** Such as "Export › verify › rule 2 › when". */
function describePlace(doc: YamlText, { at }: Finding): string {
  const parts = at.flatMap((key, depth) => {
    if (typeof key === "string") return typeof at[depth + 1] === "number" || key.startsWith("\0") ? [] : [key];
    const item = String(at[depth - 1])
      .replace(/ies$/, "y")
      .replace(/s$/, "");
    return [textOf(mapOf(doc.get(at.slice(0, depth + 1))).name) || `${item} ${key + 1}`];
  });
  return parts.join(" › ");
}
