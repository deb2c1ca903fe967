import { type ReactNode, useCallback, useEffect, useState } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import type { StoredDocument } from "../../runtime/protocol/index.js";
import { listAll } from "../api/request.js";
import { useMay } from "../api/session.js";
import { useLoad } from "../api/use-task.js";
import { useEditor, useText } from "../draft/hooks.js";
import { Messages } from "../ui/field.js";
import { Select } from "../ui/inputs.js";
import { useStore } from "../ui/store.js";
import { count } from "../ui/words.js";
import { AttributeForm, type AttributeFormProps } from "./attribute-form.js";
import { attributeAtFault } from "./problems.js";
import { readsFromHost } from "./stored-connection.js";
import { isInputProblem, loadChoices } from "./trial-request.js";
import { TrialValues } from "./trial-values.js";

/** The connection (a stored one, or values typed here) and the job's form, for the open draft. `problems` are the host's. */
export function TrialInputs({ problems = [] }: { readonly problems?: readonly Problem[] }): ReactNode {
  const editor = useEditor();
  const trial = TrialValues.of(editor);
  const { form, usable } = useStore(trial);
  const barred = useStoredConnections(trial);
  // A problem goes when its field is changed.
  const [answered, setAnswered] = useState<readonly Problem[]>([]);
  const open = problems.filter((problem) => isInputProblem(problem) && !answered.includes(problem));
  const groupOf = (problem: Problem): string | undefined =>
    form.attributes.get(attributeAtFault(problem, form) ?? "")?.group;
  const has = (group: string): boolean => [...form.attributes.values()].some((each) => each.group === group);
  const { connection, values } = trial;
  const shared: Omit<AttributeFormProps, "group"> = {
    form,
    values: values.entered,
    elsewhere: values.elsewhere,
    problems: open,
    load: (name, signal) => loadChoices(editor, name, signal),
    onChange(name, value) {
      trial.type(name, value);
      setAnswered(problems.filter((each) => answered.includes(each) || attributeAtFault(each, form) === name));
    },
  };
  return (
    <div className="stack" data-own-undo>
      {(has("connection") || usable.length > 0) && (
        <div role="group" aria-label="Connection values" className="stack form-group">
          <h3>Connection</h3>
          {usable.length > 0 && (
            <Select
              label="Connection"
              hideLabel
              value={connection?.name ?? ""}
              options={[["", "Type values here"], ...usable.map(({ name }) => [name, `Stored: ${name}`] as const)]}
              help={
                connection
                  ? `Tries and Load buttons make real calls with ${connection.name}.`
                  : "Or choose a stored connection."
              }
              onChange={(name) => {
                trial.choose(name);
                setAnswered(problems);
              }}
            />
          )}
          {barred > 0 && (
            <p className="help">
              Only an administrator can try a draft on {count(barred, "stored connection")} with values from the host.
            </p>
          )}
          {connection ? (
            <Messages problems={open.filter((problem) => groupOf(problem) === "connection")} />
          ) : (
            <AttributeForm {...shared} group="connection" />
          )}
        </div>
      )}
      {has("job") && (
        <div role="group" aria-label="Job values" className="stack form-group">
          <h3>Job</h3>
          <AttributeForm {...shared} group="job" />
        </div>
      )}
      {form.attributes.size === 0 && <p className="muted">This plug-in has no attributes to fill in.</p>}
      <Messages problems={open.filter((problem) => groupOf(problem) === undefined)} />
    </div>
  );
}

/** Offers this plug-in's connections, and gives the number of those that this user cannot try. */
function useStoredConnections(trial: TrialValues): number {
  const plugin = useText(useEditor().root.at("name"));
  const isAdmin = useMay("admin");
  const { value, reload } = useLoad(useCallback((signal) => listAll<StoredDocument>("/connections", signal), []));
  useEffect(() => {
    // One may have been made in another tab.
    addEventListener("focus", reload);
    return () => removeEventListener("focus", reload);
  }, [reload]);
  useEffect(() => {
    if (value) trial.offer(value.filter((each) => each.plugin === plugin && (isAdmin || !readsFromHost(each))));
  }, [trial, value, plugin, isAdmin]);
  return value?.filter((each) => each.plugin === plugin && !isAdmin && readsFromHost(each)).length ?? 0;
}
