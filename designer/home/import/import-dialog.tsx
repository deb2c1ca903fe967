import { type ReactNode, useCallback, useMemo, useState } from "react";
import { fetchPublished } from "../../api/plugins.js";
import { useUser } from "../../api/session.js";
import { useLoad, useTask } from "../../api/use-task.js";
import { checkText } from "../../draft/check.js";
import { loadDraft, saveDraft, storedDraft } from "../../draft/storage.js";
import { Button } from "../../ui/button.js";
import { Dialog } from "../../ui/dialog.js";
import { ErrorNotice, Loading, Notice } from "../../ui/feedback.js";
import { errorIf } from "../../ui/field.js";
import { Checkbox, TextInput } from "../../ui/inputs.js";
import { count } from "../../ui/words.js";
import { renamed } from "../naming.js";
import { TAKEN, faultIn, holderOf, openPlugin, useHolder } from "../use-name.js";
import { importedOver } from "./imported-over.js";
import { type Imported, readImport } from "./read-import.js";

const MOST_NOTES = 500;
const MOST_FILES_NAMED = 12;

export default function ImportDialog(props: {
  readonly files: readonly File[];
  readonly onClose: () => void;
}): ReactNode {
  const { files, onClose } = props;
  const { value: imported, error } = useLoad(useCallback(() => readImport(files), [files]));
  if (imported) return <Offer imported={imported} onClose={onClose} />;
  if (!error) return <Loading />;
  return (
    <Dialog title="Nothing was imported" size="medium" onClose={onClose}>
      <ErrorNotice error={error} />
      <p className="muted">
        You can import a plug-in as YAML or JSON, a .ctmai file, or an exported zip. Give its WSDL and test files along
        with it.
      </p>
    </Dialog>
  );
}

function Offer({ imported, onClose }: { readonly imported: Imported; readonly onClose: () => void }): ReactNode {
  const user = useUser().name;
  const [typed, setTyped] = useState(imported.name);
  const name = typed.trim();
  const { holder = "nobody", askAgain } = useHolder(name);
  // Consent holds for one name, and for what had that name when it was given.
  const [consent, setConsent] = useState<string>();
  const replaces = consent === `${holder} ${name}`;
  const { run, busy, error } = useTask(async () => {
    if (faultIn(name)) return;
    const now = await holderOf(user, name);
    if (now !== "nobody" && consent !== `${now} ${name}`) {
      askAgain();
      return;
    }
    const draft = await loadDraft(user, name);
    const published = now === "nobody" ? undefined : await fetchPublished(name);
    const sources = { text: renamed(imported.text, name), files: imported.files };
    const { base, ...result } = importedOver(sources, draft, published);
    await saveDraft(user, name, storedDraft(result, base));
    openPlugin(name);
  });
  const submit = (
    <Button type="submit" variant={replaces && holder === "draft" ? "danger" : "primary"} isPending={busy}>
      Import
    </Button>
  );
  const taken = !replaces && holder !== "nobody" && `${TAKEN[holder]} Choose another name, or import over it.`;
  return (
    <Dialog
      title={`Import ${imported.title || imported.name}`}
      size="medium"
      onClose={busy ? undefined : onClose}
      onSubmit={run}
      actions={submit}
    >
      <Contents imported={imported} />
      <TextInput
        label="Name"
        value={typed}
        onChange={setTyped}
        help="It stays a draft in this browser until you publish it."
        problems={errorIf(faultIn(name) ?? taken)}
        mono
        autoFocus
      />
      {holder !== "nobody" && (
        <Checkbox
          label={holder === "draft" ? "Replace my draft" : "Import as a draft over the existing plug-in"}
          help={
            holder === "draft"
              ? "What you changed in it is lost for good."
              : "You see the difference before you publish."
          }
          checked={replaces}
          onChange={(checked) => setConsent(checked ? `${holder} ${name}` : undefined)}
        />
      )}
      <ErrorNotice error={error} />
    </Dialog>
  );
}

function Contents({ imported }: { readonly imported: Imported }): ReactNode {
  const { origin, text, files, notes, isUnescaped } = imported;
  const errors = useMemo(() => checkText(text).filter(({ severity }) => severity === "error").length, [text]);
  const paths = Object.keys(files);
  return (
    <>
      <p>
        From <code>{origin}</code>
        {paths.length > 0 && `, with ${count(paths.length, "file")}: `}
        <code>{paths.slice(0, MOST_FILES_NAMED).join(", ")}</code>
        {paths.length > MOST_FILES_NAMED && " and more"}
      </p>
      {errors > 0 && (
        <Notice tone="warning">It has {count(errors, "error")}. It opens all the same, so that you can mend it.</Notice>
      )}
      {isUnescaped && (
        <Notice tone="warning">
          <p>
            <strong>Values are pasted in unescaped</strong>, because it has <code>substitution: text</code>.
          </p>
          <p>
            A job's value can then change a request, or run as code in a command. You can turn this off under General.
          </p>
        </Notice>
      )}
      {notes.length > 0 && (
        <div className="stack tight">
          <h3>{count(notes.length, "thing")} to check</h3>
          <ul className="home-report scroll" aria-label="Import report" tabIndex={0}>
            {notes.slice(0, MOST_NOTES).map((note, index) => (
              <li key={index}>{note}</li>
            ))}
            {notes.length > MOST_NOTES && <li className="muted">And {notes.length - MOST_NOTES} more.</li>}
          </ul>
        </div>
      )}
    </>
  );
}
