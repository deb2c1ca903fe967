import { Upload } from "lucide-react";
import type { ClipboardEvent, ReactNode } from "react";
import { useTask } from "../api/use-task.js";
import { textOfFile } from "../fields/read-file.js";
import { Button } from "../ui/button.js";
import { classes } from "../ui/classes.js";
import { type Message, errorIf } from "../ui/field.js";
import { chooseFiles } from "../ui/files.js";
import { Checkbox, Select, TextInput, type TextInputProps } from "../ui/inputs.js";
import { type FormField, textOfValue } from "./fields.js";
import { LookupInput } from "./lookup-input.js";

/** Gives a lookup's choices, or throws why there are none. */
export type LoadChoices = (name: string, signal: AbortSignal) => Promise<readonly string[]>;

export interface AttributeInputProps {
  readonly field: FormField;
  readonly onChange: (value: string) => void;
  readonly problems: readonly Message[];
  readonly readOnly: boolean;
  readonly load?: LoadChoices;
  readonly autoFocus?: boolean;
}

/** The control that fits an attribute's type. */
export function AttributeInput(props: AttributeInputProps): ReactNode {
  const { field, onChange, problems, readOnly, load, autoFocus } = props;
  const { name, type, label, description, required, secret, options, hideOptions } = field.attribute;
  const value = textOfValue(field.value);
  const shared = { label: label || name, help: description, required: required && !readOnly, problems };
  const text: TextInputProps = {
    ...shared,
    ...{ value, onChange, readOnly, autoFocus },
    placeholder: field.computed,
    className: classes(secret && "form-secret"),
    ...(secret && { type: "password", autoComplete: "new-password" }),
  };
  switch (type) {
    case "label":
      return (
        <div className="form-caption">
          <strong>{shared.label}</strong>
          {description && <p className="help">{description}</p>}
        </div>
      );
    case "toggle":
      return (
        <Checkbox
          {...shared}
          required={false}
          checked={value === "true"}
          disabled={readOnly}
          onChange={(on) => onChange(String(on))}
        />
      );
    case "select": {
      if (hideOptions) return <TextInput {...text} />;
      const choices = new Map(options.map((option) => [option.value, option.label || option.value]));
      const offersNone = !choices.has("") && (!required || value === "");
      const none = offersNone ? [["", field.computed ?? (required ? "Choose…" : "None")] as const] : [];
      return <Select {...shared} {...{ value, onChange }} options={[...none, ...choices]} disabled={readOnly} />;
    }
    case "textarea":
      return <TextInput {...text} rows={3} />;
    case "list":
      return <TextInput {...text} rows={2} placeholder={field.computed ?? "One item a line"} />;
    case "file":
      return <FileInput {...text} />;
    case "lookup":
      return <LookupInput {...text} load={load && !readOnly ? (signal) => load(name, signal) : undefined} />;
    case "text":
    case "password":
      return <TextInput {...text} control={secret && !readOnly ? { onPaste: keepLines(onChange) } : undefined} />;
  }
}

/** A password box would drop the line ends of a pasted key, and nobody would see it. */
function keepLines(onChange: (value: string) => void): (event: ClipboardEvent) => void {
  return (event) => {
    const pasted = event.clipboardData.getData("text").replace(/\r\n?/g, "\n");
    if (!pasted.trim().includes("\n")) return;
    event.preventDefault();
    onChange(pasted);
  };
}

function FileInput(props: TextInputProps): ReactNode {
  const { label, onChange, readOnly, problems = [], placeholder = "Load a text file, or type here" } = props;
  const { run, error } = useTask(async () => {
    const [file] = await chooseFiles();
    if (file) onChange(await textOfFile(file));
  });
  return (
    <TextInput
      {...props}
      {...{ placeholder }}
      mono
      rows={3}
      className={classes("form-with-button", props.className)}
      problems={[...errorIf(error?.message), ...problems]}
      adornment={
        !readOnly && (
          <div className="row">
            <Button icon={Upload} aria-label={`Load file for ${label}`} onPress={() => run()}>
              Load file
            </Button>
          </div>
        )
      }
    />
  );
}
