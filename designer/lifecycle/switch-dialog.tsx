import { type ReactNode, useState } from "react";
import { commenting } from "../api/comment.js";
import { request } from "../api/request.js";
import { useTask } from "../api/use-task.js";
import { Button } from "../ui/button.js";
import { CommentField } from "../ui/comment-field.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice, notify } from "../ui/feedback.js";
import { type DocumentKey, apiPathOf } from "./documents.js";
import { UsedBy } from "./used-by.js";

const RUNS_WAIT = "Runs that need it wait until it is enabled, and none can be started by hand.";
const WHEN_DISABLED: Readonly<Record<string, string>> = {
  job: "Nothing starts it, not even by hand, and folder runs leave it out. A run that is under way goes on.",
  folder: "Nothing starts it or the jobs in it, not even by hand. Jobs that are under way go on.",
  schedule: "It gives no starts. Where it is excluded, its days stay excluded.",
  calendar: "Starts that rely on it are recorded as skipped, and are not made up for.",
  variables: "A run that uses one of its variables cannot start.",
  queue: "It takes no new run, and its runs wait until it is enabled.",
  resource: "Runs that need it wait until it is enabled.",
  server: "It is no longer asked. Needs on its runs wait, and its triggers catch up when it is enabled.",
  alert: "It raises no alert.",
  channel: "Nothing is sent through it.",
};

const SWITCHES = {
  disable: { method: "POST", path: "disable", label: "Disable", done: "is disabled" },
  enable: { method: "POST", path: "enable", label: "Enable", done: "is enabled" },
  lock: { method: "PUT", path: "read-only", label: "Make read-only", done: "is read-only" },
  unlock: { method: "DELETE", path: "read-only", label: "Allow changes", done: "can be changed again" },
} as const;
export type Switch = keyof typeof SWITCHES;

function wordsFor(action: Switch, { kind, name }: DocumentKey): [title: string, meaning: string] {
  if (action === "disable") return [`Disable ${name}?`, WHEN_DISABLED[kind] ?? RUNS_WAIT];
  if (action === "enable") return [`Enable ${name}?`, "The host uses it again, and runs that wait for it go on."];
  return action === "lock"
    ? [`Make ${name} read-only?`, "It cannot be changed, disabled or deleted until somebody allows changes again."]
    : [`Allow changes to ${name}?`, "It can then be changed, disabled and deleted."];
}

interface SwitchProps {
  readonly document: DocumentKey;
  readonly action: Switch;
  readonly onClose: () => void;
  readonly onChanged: () => void;
}

export function SwitchDialog({ document, action, onClose, onChanged }: SwitchProps): ReactNode {
  const { method, path, label, done } = SWITCHES[action];
  const [title, meaning] = wordsFor(action, document);
  const [comment, setComment] = useState("");
  const { run, busy, error } = useTask(async () => {
    await request(method, `${apiPathOf(document)}/${path}`, { headers: commenting(comment) });
    notify(`${document.name} ${done}.`);
    onClose();
    onChanged();
  });
  const submit = (
    <Button type="submit" variant={action === "disable" ? "danger" : "primary"} isPending={busy}>
      {label}
    </Button>
  );
  return (
    <Dialog title={title} onClose={busy ? undefined : onClose} onSubmit={run} actions={submit}>
      <p>{meaning}</p>
      {action === "disable" && (
        <div className="stack tight">
          <h3>Used by</h3>
          <UsedBy kind={document.kind} name={document.name} />
        </div>
      )}
      <CommentField value={comment} onChange={setComment} autoFocus />
      <ErrorNotice error={error} />
    </Dialog>
  );
}
