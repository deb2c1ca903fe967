import { type ReactNode, useState } from "react";
import type { Spot } from "../draft/spot.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";

const NAME = /^(#text|@?[\p{L}_][\p{L}\p{N}_.:-]*)$/u;

interface Props {
  readonly at: Spot;
  /** It names a new field inside `at`, and not `at` itself. */
  readonly isInside: boolean;
  readonly onClose: () => void;
}

export function ArgumentName({ at, isInside, onClose }: Props): ReactNode {
  const former = isInside ? undefined : String(at.key);
  const [typed, setTyped] = useState(former ?? "");
  const [fault, setFault] = useState<string>();
  function submit(): void {
    const name = typed.trim();
    const spot = (isInside ? at : at.parent)?.at(name);
    if (!spot || !NAME.test(name)) return setFault("An XML name starts with a letter, and has no blanks.");
    if (name !== former && spot.read() !== undefined) return setFault(`There is already a field "${name}".`);
    at.editor.batch(() => {
      if (!isInside) return at.rename(name);
      if (at.read() === "") at.write({});
      spot.write("");
    });
    onClose();
    at.editor.view.reveal(spot.path);
  }
  const action = (
    <Button type="submit" variant="primary">
      {isInside ? "Add" : "Rename"}
    </Button>
  );
  return (
    <Dialog title={isInside ? "Add a field" : "Rename the field"} onClose={onClose} onSubmit={submit} actions={action}>
      <TextInput
        label="Name"
        help="Without a prefix. An XML attribute starts with @."
        mono
        autoFocus
        problems={errorIf(fault)}
        value={typed}
        onChange={setTyped}
      />
    </Dialog>
  );
}
