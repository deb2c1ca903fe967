import { type ReactNode, useState } from "react";
import { freeName } from "../draft/free-name.js";
import { useEditor } from "../draft/hooks.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";

interface Props {
  readonly title: string;
  readonly action: string;
  readonly help: string;
  /** The name of a preset that is being renamed. */
  readonly current?: string;
  readonly onName: (name: string) => void;
  readonly onClose: () => void;
}

export function PresetNameDialog({ title, action, help, current, onName, onClose }: Props): ReactNode {
  const taken = useEditor().state.doc.keysAt(["presets"]);
  const [typed, setTyped] = useState(current ?? freeName("api", (name) => taken.includes(name)));
  const name = typed.trim();
  const isTaken = name !== current && taken.includes(name);
  const fault = name === "" ? "a preset needs a name" : isTaken && `there is already a preset called "${name}"`;
  function submit(): void {
    if (fault) return;
    if (name !== current) onName(name);
    onClose();
  }
  const button = (
    <Button type="submit" variant="primary">
      {action}
    </Button>
  );
  return (
    <Dialog {...{ title, onClose }} onSubmit={submit} actions={button}>
      <TextInput
        label="Preset name"
        help={help}
        autoFocus
        control={{ onFocus: ({ target }: { target: { select: () => void } }) => target.select() }}
        value={typed}
        onChange={setTyped}
        problems={errorIf(fault)}
      />
    </Dialog>
  );
}
