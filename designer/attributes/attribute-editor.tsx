import type { ReactNode } from "react";
import { type AttributeType, listWords } from "../../runtime/definitions/index.js";
import { useClaim, useEditorState, useKeys, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, FlagField, TextField } from "../fields/fields.js";
import { Fold, Part, Section } from "../fields/part.js";
import { Button } from "../ui/button.js";
import { Notice } from "../ui/feedback.js";
import { type Options, Select, TextInput } from "../ui/inputs.js";
import { changeType, labelAndName } from "./actions.js";
import { DefaultField, EnvField } from "./setting-fields.js";
import { LoadForm } from "./load-form.js";
import { NameField } from "./name-field.js";
import { OptionsTable } from "./options-table.js";
import { SETTINGS, TYPES, fits, typeOf, typesIn } from "./types.js";

const STATES: Options = [
  ["visible", "Visible"],
  ["readonly", "Read-only"],
  ["hidden", "Hidden"],
];

const CHARACTERS: Options = [
  ["all", "Any"],
  ["alphanumeric", "Letters and digits"],
  ["numbers", "Digits only"],
  ["letters", "Letters only"],
];

interface EditorProps {
  readonly at: Spot;
  /** Its name follows its label. */
  readonly isNew: boolean;
  readonly onNamed: () => void;
}

interface Typed {
  readonly at: Spot;
  readonly type: AttributeType;
}

export function AttributeEditor({ at, isNew, onNamed }: EditorProps): ReactNode {
  const type = useEditorState(() => typeOf(at.read()));
  return (
    <Part at={at}>
      <Section title="General">
        <div className="columns">
          <LabelField at={at} isNew={isNew} />
          <NameField at={at} onEdit={onNamed} />
        </div>
        <div className="columns">
          <TypeField at={at} type={type} />
          <ChoiceField at={at.at("state")} label="State" options={STATES} fallback="visible" />
        </div>
        <TextField at={at.at("description")} label="Description" placeholder="Help that users see below the field" />
        {fits("default", type) && <ValueSettings at={at} type={type} />}
      </Section>
      <Misfits at={at} type={type} />
      {type === "select" && <OptionsTable at={at} />}
      {type === "lookup" && <LoadForm key={at.key} at={at.at("load")} />}
      {fits("required", type) && type !== "toggle" && <Validation at={at} type={type} />}
      {type === "toggle" && <ToggleFormat at={at} />}
      {fits("prefix", type) && <Format at={at} type={type} />}
    </Part>
  );
}

function LabelField({ at, isNew }: Omit<EditorProps, "onNamed">): ReactNode {
  const label = at.at("label");
  return (
    <TextInput
      {...useClaim(label)}
      label="Label"
      placeholder={isNew ? "What users see" : String(at.key)}
      value={useText(label)}
      onChange={(text) => (isNew ? labelAndName(at, text) : label.fill(text || undefined))}
    />
  );
}

function TypeField({ at, type }: Typed): ReactNode {
  const written = useText(at.at("type"));
  return (
    <Select
      {...useClaim(at.at("type"))}
      label="Type"
      options={typesIn(String(at.path[0])).map((each) => [each, TYPES[each].label] as const)}
      value={written && written.toLowerCase() !== type ? (written as AttributeType) : type}
      onChange={(chosen) => void changeType(at, chosen)}
    />
  );
}

function ValueSettings({ at, type }: Typed): ReactNode {
  const [secret, env, path, rerun] = [at.at("secret"), at.at("env"), at.at("addToPath"), at.at("resolveOnRerun")];
  return (
    <>
      <DefaultField at={at.at("default")} type={type} />
      {type === "file" && (
        <p className="help">
          The file can take values from a text area. If one named <code>inputs</code> holds{" "}
          <code>{'{"region": "north"}'}</code>, then <code>{"{{inputs:region}}"}</code> in the file becomes{" "}
          <code>north</code>.
        </p>
      )}
      <Fold title="More settings" holds={[secret, env, path, rerun]}>
        {fits("secret", type) && <FlagField at={secret} label="Mask the value, as a password is" />}
        <EnvField at={env} name={String(at.key)} />
        <FlagField at={path} label="Add the value to the PATH of commands" />
        <FlagField at={rerun} label="Resolve its expressions again on a rerun" />
      </Fold>
    </>
  );
}

/** Settings of another type, which the text can bring in and no field here shows. */
function Misfits({ at, type }: Typed): ReactNode {
  const keys = useKeys(at);
  const misfits = SETTINGS.filter((setting) => keys.includes(setting) && !fits(setting, type));
  if (misfits.length === 0) return null;
  function remove(): void {
    at.editor.batch(() => misfits.forEach((setting) => at.at(setting).write(undefined)));
    at.editor.view.reveal([...at.path, "type"]);
  }
  const action = (
    <Button small onPress={remove}>
      Remove
    </Button>
  );
  return (
    <Notice tone="warning" action={action}>
      This type has no use for <code>{listWords(misfits, "and")}</code>.
    </Notice>
  );
}

function Validation({ at, type }: Typed): ReactNode {
  return (
    <Section title="Validation">
      <FlagField at={at.at("required")} label="Required" help="It cannot be empty while it is visible." />
      {fits("allow", type) && (
        <div className="columns">
          <ChoiceField at={at.at("allow")} label="Allowed characters" options={CHARACTERS} fallback="all" />
          <TextField at={at.at("exclude")} label="Excluded characters" placeholder="None" mono />
        </div>
      )}
    </Section>
  );
}

function Format({ at, type }: Typed): ReactNode {
  const what = type === "list" ? "each item" : "the value";
  return (
    <Section title="Format" help="How steps get the value.">
      <div className="columns">
        <TextField at={at.at("prefix")} label="Prefix" help={`Goes before ${what}.`} template />
        <TextField at={at.at("suffix")} label="Suffix" help={`Goes after ${what}.`} template />
      </div>
      <div className="columns">
        <TextField at={at.at("whenEmpty")} label="When empty" help="Stands in for an empty value." template />
        {type === "list" && <TextOrNothing at={at.at("separator")} label="Separator" fallback="A blank" />}
      </div>
    </Section>
  );
}

function ToggleFormat({ at }: { readonly at: Spot }): ReactNode {
  return (
    <Section title="Format" help="How steps get the value.">
      <div className="columns">
        <TextOrNothing at={at.at("checked")} label="When on" fallback="true" template />
        <TextOrNothing at={at.at("unchecked")} label="When off" fallback="false" template />
      </div>
    </Section>
  );
}

/** For a setting in which empty text is not the same as the default. */
function TextOrNothing(props: { at: Spot; label: string; fallback: string; template?: boolean }): ReactNode {
  const { at, label, fallback, template } = props;
  const written = useEditorState(() => at.read());
  const isNothing = written === "";
  const other = (
    <button
      type="button"
      className="attributes-link"
      aria-label={`${label}: use ${isNothing ? "the default" : "no text"}`}
      onClick={() => at.write(isNothing ? undefined : "")}
    >
      Use {isNothing ? "the default" : "no text"}
    </button>
  );
  return <TextField {...{ at, label, template }} mono placeholder={isNothing ? "No text" : fallback} help={other} />;
}
