import { type ReactNode, useState } from "react";
import { Refusal } from "../../runtime/definitions/index.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";

interface NameDialogProps {
  readonly title: string;
  readonly action: string;
  readonly initial: string;
  readonly taken: readonly string[];
  readonly help?: string;
  /** It can throw a Refusal. */
  readonly onName: (name: string) => void;
  readonly onClose: () => void;
  readonly children?: ReactNode;
}

/** Asks for the name of a test. */
export function NameDialog(props: NameDialogProps): ReactNode {
  const { title, action, initial, taken, help, onName, onClose, children } = props;
  const [name, setName] = useState(initial);
  const [fault, setFault] = useState<string>();
  function submit(): void {
    try {
      if (name.trim() === "") throw new Refusal("a test needs a name");
      if (taken.includes(name.trim())) throw new Refusal("another test in this file has that name");
      onName(name.trim());
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      setFault(error.message);
    }
  }
  const yes = (
    <Button type="submit" variant="primary">
      {action}
    </Button>
  );
  return (
    <Dialog {...{ title, onClose }} onSubmit={submit} actions={yes}>
      <TextInput
        label="Name of the test"
        autoFocus
        control={{ onFocus: ({ target }: { target: { select(): void } }) => target.select() }}
        value={name}
        onChange={(text) => {
          setName(text);
          setFault(undefined);
        }}
        help={help}
        problems={errorIf(fault)}
      />
      {children}
    </Dialog>
  );
}
