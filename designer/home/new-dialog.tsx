import { type ReactNode, useId, useState } from "react";
import { useUser } from "../api/session.js";
import { useTask } from "../api/use-task.js";
import { saveDraft, storedDraft } from "../draft/storage.js";
import type { Sources } from "../names/index.js";
import { Button } from "../ui/button.js";
import { Dialog } from "../ui/dialog.js";
import { ErrorNotice } from "../ui/feedback.js";
import { errorIf } from "../ui/field.js";
import { TextInput } from "../ui/inputs.js";
import { nameFor, renamed } from "./naming.js";
import { patternText } from "./pattern-text.js";
import { PATTERNS } from "./patterns.js";
import { TAKEN, faultIn, holderOf, openPlugin, useHolder } from "./use-name.js";

export function NewDialog(props: { readonly pattern?: string; readonly onClose: () => void }): ReactNode {
  const [chosen, setChosen] = useState(props.pattern ?? "blank");
  const group = useId();
  const sources = { text: patternText(chosen), files: {} };
  return (
    <NamingDialog heading="New plug-in" action="Create" title="" sources={sources} onClose={props.onClose}>
      <fieldset>
        <legend className="home-legend">Start from</legend>
        <div className="home-patterns">
          {PATTERNS.map(({ id, label, help, icon: Icon }) => (
            <label key={id} className="home-pattern">
              <input
                type="radio"
                name={group}
                aria-label={label}
                aria-describedby={`${group}-${id}`}
                checked={id === chosen}
                onChange={() => setChosen(id)}
              />
              <Icon aria-hidden />
              <strong>{label}</strong>
              <span id={`${group}-${id}`} className="help">
                {help}
              </span>
            </label>
          ))}
        </div>
      </fieldset>
    </NamingDialog>
  );
}

export function DuplicateDialog(props: { title: string; sources: Sources; onClose: () => void }): ReactNode {
  return (
    <NamingDialog {...props} heading={`Duplicate ${props.title}`} action="Duplicate" title={`${props.title} copy`} />
  );
}

interface NamingProps {
  readonly heading: string;
  readonly action: string;
  readonly title: string;
  /** What the new draft is made from. */
  readonly sources: Sources;
  readonly onClose: () => void;
  readonly children?: ReactNode;
}

function NamingDialog({ heading, action, sources, onClose, children, ...initial }: NamingProps): ReactNode {
  const user = useUser().name;
  const [title, setTitle] = useState(initial.title);
  const [ownName, setOwnName] = useState<string>();
  const [submitted, setSubmitted] = useState(false);
  const name = (ownName ?? nameFor(title)).trim();
  const { holder = "nobody", askAgain } = useHolder(name);
  const { run, busy, error } = useTask(async () => {
    setSubmitted(true);
    if (faultIn(name)) return;
    if ((await holderOf(user, name)) !== "nobody") {
      askAgain();
      return;
    }
    await saveDraft(user, name, storedDraft({ ...sources, text: renamed(sources.text, name, title.trim()) }));
    openPlugin(name);
  });
  const submit = (
    <Button type="submit" variant="primary" isPending={busy}>
      {action}
    </Button>
  );
  return (
    <Dialog title={heading} size="medium" onClose={busy ? undefined : onClose} onSubmit={run} actions={submit}>
      <div className="columns">
        <TextInput
          label="Title"
          value={title}
          onChange={setTitle}
          placeholder="Such as Payroll export"
          help="What people see."
          autoFocus
        />
        <TextInput
          label="Name"
          value={ownName ?? name}
          onChange={setOwnName}
          help="What jobs and the API call it."
          problems={errorIf((submitted || name !== "") && (faultIn(name) ?? TAKEN[holder]))}
          mono
        />
      </div>
      {children}
      <p className="help">It stays a draft in this browser until you publish it.</p>
      <ErrorNotice error={error} />
    </Dialog>
  );
}
