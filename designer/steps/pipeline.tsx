import { Bookmark, PlugZap, Plus } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { PresetNameDialog } from "../calls/preset-name-dialog.js";
import { listOf, mapOf, textOf } from "../draft/data.js";
import { anchorOf } from "../draft/held.js";
import { useData, useEditor, useKeys } from "../draft/hooks.js";
import { Part } from "../fields/part.js";
import type { Path } from "../text/index.js";
import { IconButton } from "../ui/button.js";
import { count } from "../ui/words.js";
import { Card } from "./card.js";
import { addCall, addPreset } from "./edits.js";
import { ROLES } from "./parts.js";
import { StepList } from "./step-list.js";

const STEPS = ["steps"];
const TEST_STEPS = ["connectionTest", "steps"];

interface Props {
  /** The path of the part that the form shows. */
  readonly selected: Path | undefined;
}

export function Pipeline({ selected }: Props): ReactNode {
  const flow = useRef<HTMLElement>(null);
  const current = selected && anchorOf(selected);
  useEffect(() => {
    flow.current?.querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
  }, [current]);
  return (
    <nav ref={flow} className="steps-flow scroll" aria-label="Pipeline" onKeyDown={stepThroughCards}>
      <h2 className="side-heading">Pipeline</h2>
      <div>
        <Outer role="pre" current={current} />
        <StepList path={STEPS} label="Steps" addLabel="Add step" selected={selected} />
        <div className="steps-gap" />
        <Outer role="post" current={current} />
      </div>
      <Presets current={current} />
      <ConnectionTest selected={selected} />
    </nav>
  );
}

function stepThroughCards(event: KeyboardEvent): void {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const cards = [...event.currentTarget.querySelectorAll<HTMLElement>("[data-card]")];
  const index = cards.findIndex((card) => card === event.target);
  const targets = new Map(Object.entries({ ArrowUp: index - 1, ArrowDown: index + 1, Home: 0, End: cards.length - 1 }));
  const next = cards[targets.get(event.key) ?? -1];
  if (index < 0 || !next) return;
  event.preventDefault();
  next.focus();
  next.click();
}

function Outer({ role, current }: { readonly role: "pre" | "post"; readonly current?: string }): ReactNode {
  const { root } = useEditor();
  const data = useData(root.at(role));
  const { title } = ROLES[role];
  if (data !== undefined) return <Card part={{ role, path: [role] }} {...{ title, data, current }} />;
  return (
    <Placeholder
      title={title}
      help={role === "pre" ? "Log in or prepare" : "Clean up, even after a failure"}
      onAdd={() => addCall(root, role, root.at("steps", 0))}
    />
  );
}

function Placeholder(props: { title: string; help: string; onAdd: () => void }): ReactNode {
  const { title, help, onAdd } = props;
  return (
    <button type="button" className="steps-card absent" onClick={onAdd}>
      <span className="steps-icon">
        <Plus aria-hidden />
      </span>
      <span className="steps-card-title truncate">
        <span className="visually-hidden">Add </span>
        {title}
      </span>{" "}
      <span className="steps-summary truncate">{help}</span>
    </button>
  );
}

function Presets({ current }: { readonly current?: string }): ReactNode {
  const editor = useEditor();
  const presets = editor.root.at("presets");
  const names = useKeys(presets);
  const data = mapOf(useData(presets));
  const [isNaming, setNaming] = useState(false);
  return (
    <section aria-label="Presets" className="steps-group">
      <div className="row">
        <h2 className="side-heading grow">Presets</h2>
        <IconButton small icon={Plus} label="Add preset" onPress={() => setNaming(true)} />
      </div>
      <Part at={presets} className="stack tight">
        {names.length === 0 && <p className="help">Share a URL and a login between REST calls.</p>}
        {names.map((name) => (
          <Card
            key={name}
            part={{ role: "preset", path: ["presets", name] }}
            title={name}
            data={data[name]}
            icon={Bookmark}
            summary={textOf(mapOf(data[name]).url) || Object.keys(mapOf(data[name])).join(", ")}
            current={current}
          />
        ))}
      </Part>
      {isNaming && (
        <PresetNameDialog
          title="New preset"
          action="Add"
          help={ROLES.preset.help}
          onName={(name) => addPreset(editor, name)}
          onClose={() => setNaming(false)}
        />
      )}
    </section>
  );
}

function ConnectionTest({ selected }: Props): ReactNode {
  const { root } = useEditor();
  const role = "connectionTest";
  const data = useData(root.at(role));
  const { steps } = mapOf(data);
  return (
    <section aria-label="Connection" className="steps-group">
      <h2 className="side-heading">Connection</h2>
      {data === undefined ? (
        <Placeholder
          title={ROLES[role].title}
          help="Check a URL and a login"
          onAdd={() => addCall(root, role, root.at("steps", 0))}
        />
      ) : (
        <div>
          <Card
            part={{ role, path: [role] }}
            title={ROLES[role].title}
            data={data}
            icon={PlugZap}
            summary={steps === undefined ? undefined : count(listOf(steps).length, "step")}
            current={selected && anchorOf(selected)}
          />
          {steps !== undefined && (
            <StepList
              path={TEST_STEPS}
              label="Steps of the connection test"
              addLabel="Add to the test"
              selected={selected}
            />
          )}
        </div>
      )}
    </section>
  );
}
