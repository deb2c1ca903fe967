import { CircleCheck, Workflow } from "lucide-react";
import type { ReactNode } from "react";
import { type Finding, inFormWords, isInvitation } from "../draft/finding.js";
import { useEditor, useEditorState, useFindings } from "../draft/hooks.js";
import { describePlace } from "../draft/labels.js";
import { tabOf } from "../draft/view.js";
import { rescueFocus } from "../publish/focus.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/feedback.js";
import { Messages } from "../ui/field.js";
import { PanelHead } from "./panel-head.js";

const MOST_SHOWN = 200;

/** Beside the YAML view, it keeps the file's wording. */
export function ProblemsPanel({ isBesideText }: { readonly isBesideText: boolean }): ReactNode {
  const { view } = useEditor();
  const all = useFindings();
  const findings = isBesideText ? all : all.filter((each) => !isInvitation(each)).map(inFormWords);
  const toSteps = <Button onPress={() => view.reveal(["steps"])}>Go to the steps</Button>;
  return (
    <aside className="side-panel problems-panel" aria-label="Problems">
      <PanelHead title="Problems" />
      {all.length === 0 ? (
        <Empty icon={CircleCheck} title="No problems">
          The plug-in is checked as you type.
        </Empty>
      ) : findings.length === 0 ? (
        <Empty icon={Workflow} title="No steps yet" actions={toSteps}>
          Add one, and the plug-in can be tried and published.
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
  const place = useEditorState(({ doc }) => describePlace(doc, at));
  const held = useEditorState((state) => state.held.find((each) => each.at === at));
  function discard(): void {
    editor.change({ held: editor.state.held.filter((each) => each !== held) });
    rescueFocus(() => document.querySelector(".problems-button"));
  }
  return (
    <li className="stack tight">
      {place && <strong>{place}</strong>}
      <Messages problems={[finding]} />
      {held?.awaits !== undefined && <pre className="code">{held.text}</pre>}
      <div className="row">
        {tabOf(at) !== "yaml" && held?.awaits === undefined && (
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
          <Button small onPress={discard}>
            Discard what was typed
          </Button>
        )}
      </div>
    </li>
  );
}
