import { ArrowDown, ArrowUp, Copy, Pencil, Play, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { PresetNameDialog } from "../calls/preset-name-dialog.js";
import { listOf } from "../draft/data.js";
import { followItems } from "../draft/held.js";
import { useEditor, useEditorState } from "../draft/hooks.js";
import { renamePreset } from "../names/index.js";
import { Button } from "../ui/button.js";
import { type MenuEntry, MoreMenu } from "../ui/menu.js";
import { duplicateStep, moveStep, removePart } from "./edits.js";
import { ROLES, type Shown, nameOfStep, titleOf } from "./parts.js";

/** What the form below is about, and what can be done with it. */
export function PartHead({ part }: { readonly part: Shown }): ReactNode {
  const editor = useEditor();
  const { role, path, step } = part;
  const title = useEditorState(({ doc }) => titleOf(doc, part));
  const parent = useEditorState(
    ({ doc }) => step && step.length < path.length && nameOfStep(doc.get(step), Number(step.at(-1))),
  );
  const list = editor.at(path.slice(0, -1));
  const index = Number(path.at(-1));
  const length = useEditorState(() => listOf(list.read()).length);
  const [isRenaming, setRenaming] = useState(false);
  const isOfTest = path[0] === "connectionTest";
  const tried = isOfTest ? ["connectionTest"] : step;

  function rename(name: string): void {
    const { doc, held, shelved } = editor.state;
    const follow = (key: string | number): string | number => (key === title ? name : key);
    editor.change({
      doc: renamePreset(doc, title, name),
      held: followItems(held, ["presets"], follow),
      shelved: followItems(shelved, ["presets"], follow),
    });
    editor.view.reveal(["presets", name, "url"]);
  }
  const stepEntries: MenuEntry[] = [
    { label: "Move up", icon: ArrowUp, disabled: index === 0, onAction: () => moveStep(list, index, index - 1) },
    {
      label: "Move down",
      icon: ArrowDown,
      disabled: index === length - 1,
      onAction: () => moveStep(list, index, index + 1),
    },
    { label: "Duplicate", icon: Copy, onAction: () => duplicateStep(list, index) },
  ];
  const remove = { label: "Remove", icon: Trash2, danger: true, onAction: () => removePart(editor, part) };
  return (
    <div className="row top">
      <div className="grow">
        <h2 className="steps-title">
          {parent && <span className="muted truncate">{parent} / </span>}
          <span className="truncate">{title}</span>
        </h2>
        <p className="help">
          {role === "step"
            ? `Step ${index + 1} of ${length}${isOfTest ? " of the connection test" : ""}`
            : ROLES[role].help}
        </p>
      </div>
      {tried && (
        <Button icon={Play} onPress={() => editor.view.update({ panel: "try", tryStep: [...tried] })}>
          {isOfTest ? "Try the test" : parent ? "Try the whole step" : "Try this step"}
        </Button>
      )}
      {role === "preset" && (
        <Button icon={Pencil} onPress={() => setRenaming(true)}>
          Rename
        </Button>
      )}
      <div className="steps-more">
        <MoreMenu label={`Actions for ${title}`} entries={role === "step" ? [...stepEntries, remove] : [remove]} />
      </div>
      {isRenaming && (
        <PresetNameDialog
          title="Rename preset"
          action="Rename"
          help="The calls that use it follow."
          current={title}
          onName={rename}
          onClose={() => setRenaming(false)}
        />
      )}
    </div>
  );
}
