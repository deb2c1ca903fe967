import { PlugZap } from "lucide-react";
import { type ReactNode, useMemo, useRef, useState } from "react";
import { listWords } from "../../runtime/definitions/index.js";
import { MASK } from "../../runtime/expressions/index.js";
import { useMay } from "../api/session.js";
import { asData } from "../draft/data.js";
import { AttributeForm } from "../form/attribute-form.js";
import { compileForm, connectionPart, formSource } from "../form/compile.js";
import { type ConnectionValue, splitValues, valuesOf } from "../form/stored-connection.js";
import { Button } from "../ui/button.js";
import { Dialog, confirm } from "../ui/dialog.js";
import { ErrorNotice, Notice } from "../ui/feedback.js";
import { Select, TextInput, type TextInputProps } from "../ui/inputs.js";
import { type ConnectionDraft, type Setting, copyOf, draftOf, readDraft, settingOf } from "./connection-draft.js";
import { type Catalog, titleOf } from "./host.js";
import { TestResult } from "./test-result.js";
import { useRequests } from "./use-requests.js";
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

export function ConnectionDialog({ start, plugins, locked, onSaved, onClose }: DialogProps): ReactNode {
  const isAdmin = useMay("admin");
  const [draft, setDraft] = useState(() => draftOf(start));
  const { base } = draft;
  const isNew = base.revision === undefined;
  const name = isNew ? settingOf(draft, "name").trim() : (base.name ?? "");
  const plugin = plugins.get(settingOf(draft, "plugin"));
  const form = useMemo(() => connectionPart(compileForm(formSource(asData({ ...plugin, steps: [] })))), [plugin]);
  const reading = readDraft(draft, form);
  const { entered, elsewhere } = splitValues(reading.values);
  const stored = valuesOf(base, form);
  const readOnly = locked !== undefined;
  const body = useRef<HTMLDivElement>(null);
  const { answer, save, test, forget } = useRequests({
    ...{ draft, name, plugin, form, reading, body, onSaved },
    onNewer: (newer) => setDraft((last) => ({ ...last, base: newer ?? copyOf(base, isAdmin) })),
  });
  const { problems = [], error, note, trial } = answer;

  function edit(path: string, changes: Partial<ConnectionDraft>): void {
    setDraft((last) => ({ ...last, ...changes }));
    forget(path);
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
