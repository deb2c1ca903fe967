import { Braces } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import { folderOf } from "../../../runtime/documents/index.js";
import type { Page, Variable, VariablePlaces } from "../../../runtime/protocol/index.js";
import { requestJson, route } from "../../api/request.js";
import { useLoad } from "../../api/use-task.js";
import { Link } from "../../app/router.js";
import { useEditorState } from "../../draft/hooks.js";
import { apiPathOf } from "../../lifecycle/documents.js";
import { Button } from "../../ui/button.js";
import { Badge, Empty, ErrorNotice, Loading, Notice } from "../../ui/feedback.js";
import { TextInput } from "../../ui/inputs.js";
import { count } from "../../ui/words.js";
import { useDocumentEditor } from "../editor/document-editor.js";
import { useLock } from "../editor/lock.js";
import { type DocumentKey, KIND_WORDS, addressOf, isKind } from "../kinds.js";
import "./live.css";

const MOST_SHOWN = 200;

/** The variables that hold here: where each comes from, what it overrides, and what uses it. */
export default function VariablesTab({ kind, name }: DocumentKey): ReactNode {
  const editor = useDocumentEditor();
  const isDraft = useEditorState(() => editor.isDraft);
  const folder = folderOf(name);
  const path = kind !== "variables" ? apiPathOf({ kind, name }) : folder ? route`/folders/${folder}` : "/host";
  // Finding the uses reads every document below, so the values do not wait for it.
  const quick = useLoad(useCallback((signal: AbortSignal) => readVariables(path, false, signal), [path]));
  const full = useLoad(useCallback((signal: AbortSignal) => readVariables(path, true, signal), [path]));
  const [search, setSearch] = useState("");
  const all = (full.value ?? quick.value)?.items;
  const found = all?.filter((each) => each.name.toLowerCase().includes(search.trim().toLowerCase())) ?? [];
  const scope = kind !== "variables" ? `this ${kind}` : folder ? `the jobs in ${folder}` : "all runs";
  return (
    <div className="page">
      <div className="row">
        <div className="grow">
          <h2>The variables that hold for {scope}</h2>
          <p className="muted">
            The account's come first, then the job's, its folders' from the inside out, and the server's.
          </p>
        </div>
        <TextInput
          label="Search variables"
          hideLabel
          type="search"
          placeholder="Search"
          value={search}
          onChange={setSearch}
        />
      </div>
      {isDraft && <Notice>This is as it was saved, without your changes.</Notice>}
      <ErrorNotice error={full.error} retry={full.reload} />
      {!all && !full.error && <Loading />}
      {all && (
        <div className="card flush">
          {found.length === 0 ? (
            <Empty icon={Braces} title={search ? "No variable fits" : "No variable holds here"} />
          ) : (
            <table className="table variables-table">
              <thead>
                <tr>
                  <th>Name</th>
                  <th>Value, and where it comes from</th>
                  <th>Use</th>
                  <th>
                    <span className="visually-hidden">Actions</span>
                  </th>
                </tr>
              </thead>
              <tbody>
                {found.slice(0, MOST_SHOWN).map((variable) => (
                  <Row key={variable.name} variable={variable} />
                ))}
              </tbody>
            </table>
          )}
        </div>
      )}
      {found.length > MOST_SHOWN && <p className="muted">Search to find the other {found.length - MOST_SHOWN}.</p>}
    </div>
  );
}

function readVariables(path: string, uses: boolean, signal: AbortSignal): Promise<Page<Variable>> {
  return requestJson("GET", `${path}/variables?uses=${uses}`, { signal });
}

function Row({ variable }: { readonly variable: Variable }): ReactNode {
  const { name, value, description, from, locked, required, resolveOnRerun, overrides, usedIn, overriddenIn } =
    variable;
  const editor = useDocumentEditor();
  const { key, root, view } = editor;
  const at = root.at(key.kind === "variables" ? "values" : "variables", name);
  const isOwn = useEditorState(() => at.read() !== undefined);
  const isLevel =
    key.kind === "variables" && from.kind === "variables" && folderOf(from.name ?? "") === folderOf(key.name);
  const mayChange =
    useLock() === undefined && (isOwn || !(locked || isLevel || from.kind === "account" || from.kind === "queue"));
  function edit(): void {
    // What was set at run time is plain text, and here it would be read as a script's own words.
    if (!isOwn) at.write(isKind(from.kind) && from.name !== undefined ? value : "");
    view.reveal(at.path);
  }
  return (
    <tr>
      <th scope="row">
        <div className="row wrap">
          <code>{name}</code>
          {locked && <Badge>Locked</Badge>}
          {required && <Badge tone="warning">Must be overridden</Badge>}
          {resolveOnRerun && <Badge>Resolved for each attempt</Badge>}
        </div>
        {description && <p className="help">{description}</p>}
      </th>
      <td>
        <p>{value ? <code>{value}</code> : <span className="muted">Empty</span>}</p>
        <p className="help">
          From <Origin {...from} />
        </p>
        {overrides.map((hidden, index) => (
          <p key={index} className="help">
            Overrides{" "}
            {hidden.value ? (
              <code>
                <s>{hidden.value}</s>
              </code>
            ) : (
              "the empty value"
            )}{" "}
            of <Origin {...hidden.from} />
          </p>
        ))}
      </td>
      <td>
        {usedIn?.count === 0 && <p className="muted">No use is found</p>}
        <Places verb="Used" places={usedIn} />
        <Places verb="Overridden" places={overriddenIn} />
      </td>
      <td className="actions">
        {mayChange && (
          <Button small aria-label={`${isOwn ? "Edit" : "Override"} ${name}`} onPress={edit}>
            {isOwn ? "Edit" : "Override"}
          </Button>
        )}
      </td>
    </tr>
  );
}

function Origin({ kind, name }: { readonly kind: string; readonly name?: string }): ReactNode {
  const { key } = useDocumentEditor();
  if (!isKind(kind) || name === undefined) return `the ${kind}, set at run time`;
  const { noun } = KIND_WORDS[kind];
  if (kind === key.kind && name === key.name) return `this ${noun}`;
  return (
    <>
      the {noun} <Link href={addressOf({ kind, name })}>{name}</Link>
    </>
  );
}

function Places({ verb, places }: { readonly verb: string; readonly places?: VariablePlaces }): ReactNode {
  if (!places?.count) return null;
  return (
    <details>
      <summary>
        {verb} in {count(places.count, "place")}
      </summary>
      <ul className="help">
        {places.first.map(({ kind, name, path }, index) => (
          <li key={index}>
            <code>{path}</code> of <Origin {...{ kind, name }} />
          </li>
        ))}
        {places.count > places.first.length && <li>And {places.count - places.first.length} more.</li>}
      </ul>
    </details>
  );
}
