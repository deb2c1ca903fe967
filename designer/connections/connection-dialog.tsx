import { PlugZap } from "lucide-react";
import { type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { type Problem, listWords } from "../../runtime/definitions/index.js";
import { MASK } from "../../runtime/expressions/index.js";
import type { Trial } from "../../runtime/protocol/index.js";
import { ApiError, hasStatus } from "../api/request.js";
import { useMay } from "../api/session.js";
import { useTask } from "../api/use-task.js";
import { AttributeForm } from "../form/attribute-form.js";
import { asData, compileForm, connectionPart, formSource } from "../form/compile.js";
import { sentValues } from "../form/fields.js";
import { type ConnectionValue, isIndirect, splitValues, valuesOf } from "../form/stored-connection.js";
import { Button } from "../ui/button.js";
import { Dialog, confirm } from "../ui/dialog.js";
import { ErrorNotice, Notice } from "../ui/feedback.js";
import { Select, TextInput, type TextInputProps } from "../ui/inputs.js";
import {
  type ConnectionDraft,
  type Setting,
  copyOf,
  documentOf,
  draftOf,
  readDraft,
  settingOf,
} from "./connection-draft.js";
import { faultAt, faultsInSettings, faultsInValues, fieldAtFault } from "./faults.js";
import { type Catalog, fetchConnection, saveConnection, testStored, testValues, titleOf } from "./host.js";
import { TestResult } from "./test-result.js";
import { ValueInput } from "./value-input.js";

interface DialogProps {
  /** A stored connection, or what a new one starts with. */
  readonly start: ConnectionDraft["base"];
  readonly plugins: Catalog["plugins"];
  /** Why this user cannot change it. */
  readonly locked?: string;
  readonly onSaved: (name: string) => void;
  readonly onClose: () => void;
}

/** The answer to the last press of Save or Test. */
interface Answer {
  readonly problems?: readonly Problem[];
  readonly error?: Error;
  readonly note?: string;
  readonly trial?: Trial;
}

export function ConnectionDialog({ start, plugins, locked, onSaved, onClose }: DialogProps): ReactNode {
  const isAdmin = useMay("admin");
  const [draft, setDraft] = useState(() => draftOf(start));
  const [answer, setAnswer] = useState<Answer>({});
  const { base } = draft;
  const isNew = base.revision === undefined;
  const name = isNew ? settingOf(draft, "name").trim() : (base.name ?? "");
  const plugin = plugins.get(settingOf(draft, "plugin"));
  const form = useMemo(() => connectionPart(compileForm(formSource(asData({ ...plugin, steps: [] })))), [plugin]);
  const reading = readDraft(draft, form);
  const { entered, elsewhere } = splitValues(reading.values);
  const stored = valuesOf(base, form);
  const { problems = [], error, note, trial } = answer;
  const readOnly = locked !== undefined;
  const testing = useRef<AbortController>(undefined);
  const body = useRef<HTMLDivElement>(null);
  useEffect(() => () => testing.current?.abort(), []);

  function edit(path: string, changes: Partial<ConnectionDraft>): void {
    const isValue = path.startsWith("values.") || path === "plugin";
    if (isValue) testing.current?.abort();
    setDraft((last) => ({ ...last, ...changes }));
    setAnswer({ ...(!isValue && { trial }), note, problems: problems.filter((each) => each.path !== path) });
  }
  function setValue(attribute: string, value: ConnectionValue): void {
    edit(`values.${attribute}`, { edits: new Map(draft.edits).set(attribute, value) });
  }
  function setting(key: Setting): Pick<TextInputProps, "value" | "onChange" | "problems"> {
    return {
      value: settingOf(draft, key),
      problems: problems.filter(({ path }) => path === key),
      onChange: (text) => edit(key, { settings: { ...draft.settings, [key]: text } }),
    };
  }
  function show(next: Answer): void {
    setAnswer(next);
    requestAnimationFrame(() => {
      const field = body.current?.querySelector<HTMLElement>("[aria-invalid]");
      if (field) field.focus();
      else body.current?.lastElementChild?.scrollIntoView({ block: "nearest" });
    });
  }
  function showRefusal(refusal: unknown): void {
    const all = refusal instanceof ApiError ? refusal.problems : [];
    const placed = all.map((problem) => ({ ...problem, path: fieldAtFault(problem, form) }));
    // A line of the request means nothing here.
    const others = placed.filter(({ path }) => !path).map(({ severity, message, fix }) => ({ severity, message, fix }));
    const rest = others.length > 0 ? new ApiError(400, "", others) : undefined;
    show({ problems: placed, error: all.length > 0 ? rest : (refusal as Error) });
  }
  async function showConflict(): Promise<void> {
    if (isNew) return show({ problems: faultAt("name", "a connection with this name exists already") });
    const newer = await fetchConnection(name);
    setDraft((last) => ({ ...last, base: newer ?? copyOf(base, isAdmin) }));
    show({
      note: newer
        ? `Nothing was saved, because ${newer.updatedBy} has changed this connection meanwhile. The form now shows that version with your changes. Check it, and save again.`
        : "Nothing was saved, because this connection has been deleted meanwhile. You can create it again.",
    });
  }

  const save = useTask(async () => {
    const faults = [...faultsInSettings(draft), ...faultsInValues(reading)];
    if (faults.length > 0) return show({ problems: faults });
    try {
      await saveConnection(name, documentOf(draft, reading.written), base.revision);
      onSaved(name);
    } catch (refusal) {
      if (hasStatus(refusal, 412)) await showConflict().catch(showRefusal);
      else showRefusal(refusal);
    }
  });
  const test = useTask(async () => {
    if (!plugin) return show({ problems: faultAt("plugin", "choose a plug-in") });
    if (!plugin.connectionTest) return show({ note: "This plug-in has no connection test." });
    const isStored = !isNew && !reading.isChanged;
    const faults = isStored ? [] : faultsInValues(reading);
    if (faults.length > 0) return show({ problems: faults });
    if (!isStored && [...reading.values.values()].some(isIndirect))
      return show({ note: "The host reads its variables and files only for a stored connection. Save it, then test." });
    const { signal } = (testing.current = new AbortController());
    setAnswer({});
    await (
      isStored ? testStored(name, signal) : testValues(plugin.name, sentValues(reading.fields, "connection"), signal)
    ).then(
      (result) => signal.aborted || show({ trial: result }),
      (refusal: unknown) => signal.aborted || showRefusal(refusal),
    );
  });
  async function close(): Promise<void> {
    const isEdited = draft.edits.size > 0 || Object.keys(draft.settings).some((key) => key !== "plugin");
    const question = {
      title: "Discard your changes?",
      message: "They are not saved.",
      action: "Discard",
      danger: true,
    };
    if (!isEdited || (await confirm(question))) onClose();
  }

  const actions = !readOnly && (
    <>
      <Button icon={PlugZap} className="connections-test" isPending={test.busy} onPress={() => test.run()}>
        Test
      </Button>
      <Button type="submit" variant="primary" isPending={save.busy}>
        {isNew ? "Create" : "Save"}
      </Button>
    </>
  );
  const needAgain = reading.needAgain.map((each) => form.attributes.get(each)?.label ?? each);
  return (
    <Dialog
      title={isNew ? "New connection" : name}
      size="medium"
      actions={actions}
      onSubmit={() => readOnly || save.run()}
      onClose={() => void close()}
    >
      <div ref={body} className="stack">
        {locked && <Notice>{locked}</Notice>}
        <div className="columns">
          <TextInput {...setting("name")} label="Name" required={isNew} readOnly={!isNew} autoFocus={isNew} />
          <Select
            {...setting("plugin")}
            label="Plug-in"
            required={isNew}
            disabled={!isNew}
            options={[
              ...(plugin ? [] : [["", "Choose…"] as const]),
              ...Array.from(plugins.values(), (each) => [each.name, titleOf(each)] as const),
            ]}
            onChange={(chosen) =>
              // A password for one system is not for another.
              edit("plugin", {
                base: { ...base, values: {} },
                settings: { ...draft.settings, plugin: chosen },
                edits: new Map(),
              })
            }
          />
        </div>
        <div className="columns">
          <TextInput {...setting("description")} label="Description" readOnly={readOnly} />
          <TextInput
            {...setting("maxCalls")}
            label="Most calls at once"
            placeholder="The host's limit"
            readOnly={readOnly}
          />
        </div>
        {plugin && (
          <div role="group" aria-label="Values" className="stack connections-values">
            {form.attributes.size === 0 && <p className="muted">This plug-in has no connection attributes.</p>}
            <AttributeForm
              {...{ form, elsewhere, readOnly }}
              group="connection"
              values={entered}
              problems={problems.filter(({ path }) => path?.startsWith("values."))}
              onChange={setValue}
              input={(props) => {
                const attribute = props.field.attribute.name;
                return (
                  <ValueInput
                    {...props}
                    value={reading.values.get(attribute)}
                    isStored={stored.get(attribute) === MASK}
                    isNeededAgain={reading.needAgain.includes(attribute)}
                    onValue={(value) => setValue(attribute, value)}
                  />
                );
              }}
            />
          </div>
        )}
        <div role="status" className="stack connections-answer">
          {needAgain.length > 0 && (
            <Notice tone="warning">
              A stored secret is kept only while the other values stay as they are. Type {listWords(needAgain, "and")}{" "}
              again.
            </Notice>
          )}
          {note && <Notice tone="warning">{note}</Notice>}
          <ErrorNotice error={error} />
          {trial && <TestResult trial={trial} />}
        </div>
      </div>
    </Dialog>
  );
}
