import { Plus, Workflow } from "lucide-react";
import { type ReactNode, useMemo } from "react";
import { listOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useEditor, useEditorState, useSelected } from "../draft/hooks.js";
import { Part } from "../fields/part.js";
import { Button } from "../ui/button.js";
import { Empty } from "../ui/feedback.js";
import { ActionForm } from "./action-form.js";
import { AddStepMenu } from "./add-menus.js";
import { ConnectionTestForm } from "./connection-test-form.js";
import { PartHead } from "./part-head.js";
import { type Shown, partAt } from "./parts.js";
import { Pipeline } from "./pipeline.js";
import { PresetForm } from "./preset-form.js";
import "./steps.css";

export function StepsPane(): ReactNode {
  const selected = useSelected("steps");
  const found = useEditorState(({ doc }) => JSON.stringify(partAt(doc, selected) ?? null));
  const part = useMemo(() => JSON.parse(found) as Shown | null, [found]);
  // When steps come or go, another one can take the same path.
  const siblings = useEditorState(({ doc }) => listOf(doc.get(part?.step?.slice(0, -1) ?? [])).length);
  return (
    <div className="steps-pane">
      <Pipeline selected={part?.path} />
      {part ? <PartForm key={`${anchorOf(part.path)} ${siblings}`} part={part} /> : <NoSteps />}
    </div>
  );
}

function PartForm({ part }: { readonly part: Shown }): ReactNode {
  const at = useEditor().at(part.path);
  const Form = part.role === "preset" ? PresetForm : part.role === "connectionTest" ? ConnectionTestForm : ActionForm;
  return (
    <section className="steps-form scroll" aria-label="Selected part">
      <div className="steps-column stack">
        <PartHead part={part} />
        <Form at={at} part={part} />
      </div>
    </section>
  );
}

function NoSteps(): ReactNode {
  const list = useEditor().root.at("steps");
  const add = (
    <AddStepMenu list={list} index={0}>
      <Button variant="primary" icon={Plus}>
        Add the first step
      </Button>
    </AddStepMenu>
  );
  return (
    <div className="steps-form scroll">
      <Part at={list} className="steps-column steps-none">
        <Empty icon={Workflow} title="Start with a step" actions={add}>
          A step runs a command, or calls a REST or SOAP service.
        </Empty>
      </Part>
    </div>
  );
}
