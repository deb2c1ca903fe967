import { type ReactNode, useState } from "react";
import type { Applied } from "../../runtime/protocol/index.js";
import { commenting } from "../api/comment.js";
import { usePermissions } from "../api/permissions.js";
import { requestJson } from "../api/request.js";
import { useTask } from "../api/use-task.js";
import { Button } from "../ui/button.js";
import { CommentField } from "../ui/comment-field.js";
import { Dialog } from "../ui/dialog.js";
import { Messages } from "../ui/field.js";
import { ErrorNotice, notify } from "../ui/feedback.js";
import { Checkbox, TextInput } from "../ui/inputs.js";
import { count } from "../ui/words.js";
import { type DocumentKey, apiPathOf } from "./documents.js";

const WITHOUT_SECRETS = ["plugin", "schedule", "calendar", "resource", "queue", "variables", "alert"];
const MOST_WARNINGS = 10;
const NOTES: Readonly<Record<string, string>> = {
  job: "The copy is disabled at first, so that nothing runs twice.",
  folder:
    "What is in it is copied too, but the copies share its plug-ins, connections and accounts. The copy is disabled at first, so that nothing runs twice.",
  variables: "Give it another folder: within one, a variable is set only once.",
};

interface CopyProps {
  readonly document: DocumentKey;
  readonly onClose: () => void;
  readonly onCopied: (copy: DocumentKey) => void;
}

export function CopyDialog({ document, onClose, onCopied }: CopyProps): ReactNode {
  const { kind } = document;
  const [name, setName] = useState(`${document.name}-copy`);
  const [keepSecrets, setKeepSecrets] = useState(false);
  const [comment, setComment] = useState("");
  const [made, setMade] = useState<Applied>();
  const { may } = usePermissions({ kind, name: document.name });
  const mayKeep = may("use") && may("change-permissions");
  const finish = (): void => {
    onClose();
    onCopied({ kind, name: name.trim() });
  };
  const { run, busy, error } = useTask(async () => {
    const options = { body: { name: name.trim(), keepSecrets }, headers: commenting(comment) };
    const applied = await requestJson<Applied>("POST", `${apiPathOf(document)}/copy`, options);
    if (applied.warnings.length > 0) setMade(applied);
    else {
      notify(`${name.trim()} is made.`);
      finish();
    }
  });
  if (made) {
    const left = made.warnings.length - MOST_WARNINGS;
    return (
      <Dialog key="made" title={`${name.trim()} is made`} onClose={finish} onSubmit={finish}>
        {made.changes.length > 1 && <p>It has {count(made.changes.length, "document")}.</p>}
        <Messages problems={made.warnings.slice(0, MOST_WARNINGS)} />
        {left > 0 && <p className="help">And {count(left, "more warning")}.</p>}
        <div className="row">
          <span className="grow" />
          <Button type="submit" variant="primary" autoFocus>
            Done
          </Button>
        </div>
      </Dialog>
    );
  }
  const submit = (
    <Button type="submit" variant="primary" isPending={busy}>
      Copy
    </Button>
  );
  return (
    <Dialog title={`Copy ${document.name}`} onClose={busy ? undefined : onClose} onSubmit={run} actions={submit}>
      <TextInput label="Name of the copy" required autoFocus mono value={name} onChange={setName} help={NOTES[kind]} />
      {!WITHOUT_SECRETS.includes(kind) && (
        <Checkbox
          label="Copy the secrets too"
          checked={keepSecrets}
          disabled={!mayKeep}
          onChange={setKeepSecrets}
          help={mayKeep ? "They stay hidden." : "That is only for those who may use it and change its permissions."}
        />
      )}
      <CommentField value={comment} onChange={setComment} />
      <ErrorNotice error={error} />
    </Dialog>
  );
}
