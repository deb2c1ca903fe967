import { Braces, FileText, Keyboard, Server } from "lucide-react";
import { type ReactNode, useState } from "react";
import { MASK } from "../../runtime/expressions/index.js";
import { useMay } from "../api/session.js";
import { AttributeInput, type AttributeInputProps } from "../form/attribute-input.js";
import { type ConnectionValue, isIndirect } from "../form/stored-connection.js";
import { Button, IconButton } from "../ui/button.js";
import { classes } from "../ui/classes.js";
import { TextInput } from "../ui/inputs.js";
import { Menu } from "../ui/menu.js";

const SOURCES = {
  env: { noun: "an environment variable of the host", placeholder: "VARIABLE_NAME" },
  file: { noun: "a file on the host", placeholder: "/absolute/path" },
};

interface ValueInputProps extends AttributeInputProps {
  readonly value: ConnectionValue | undefined;
  /** The host has a secret for it. */
  readonly isStored: boolean;
  /** That secret is not kept, because another value changes. */
  readonly isNeededAgain: boolean;
  readonly onValue: (value: ConnectionValue) => void;
}

/** A connection's value: typed, a stored secret, or one that the host reads. */
export function ValueInput(props: ValueInputProps): ReactNode {
  const { field, value, readOnly, onValue } = props;
  const { label, type } = field.attribute;
  const choosesSource = useMay("admin") && !readOnly && type !== "label";
  const from = isIndirect(value) ? value.from : undefined;
  const sources = [
    { label: "Type the value", icon: Keyboard, disabled: !from, onAction: () => onValue(props.isStored ? MASK : "") },
    ...(["env", "file"] as const).map((each) => ({
      label: `Read it from ${SOURCES[each].noun}`,
      icon: each === "env" ? Braces : FileText,
      disabled: from === each,
      onAction: () => onValue({ from: each, source: "" }),
    })),
  ];
  return (
    <div className={classes("connections-value", type === "toggle" && !from && "connections-toggle")}>
      <Control {...props} />
      {choosesSource && (
        <Menu entries={sources}>
          <IconButton variant={from ? "plain" : "quiet"} icon={Server} label={`Source of ${label}`} />
        </Menu>
      )}
    </div>
  );
}

function Control(props: ValueInputProps): ReactNode {
  const { field, value, problems, readOnly, onValue } = props;
  const { label, required } = field.attribute;
  if (!isIndirect(value)) return props.isStored ? <StoredSecret {...props} /> : <AttributeInput {...props} />;
  const { noun, placeholder } = SOURCES[value.from];
  return (
    <TextInput
      {...{ label, required, problems, readOnly, placeholder }}
      mono
      help={`Read from ${noun} when a run needs it.`}
      value={value.source}
      onChange={(source) => onValue({ ...value, source })}
    />
  );
}

function StoredSecret(props: ValueInputProps): ReactNode {
  const { field, value, problems, readOnly, isNeededAgain, onValue } = props;
  const { label, description, required } = field.attribute;
  const isKept = value === MASK;
  // Typing into the box replaces the secret. Only Clear removes it, so a box that is emptied again keeps it.
  const [isCleared, setCleared] = useState(false);
  const state = !isKept ? "The stored one is removed" : isNeededAgain ? "Type it again" : "Set";
  const help = !isKept && value !== "" ? "This replaces the stored secret." : description;
  const action = isKept ? "Clear" : "Keep";
  return (
    <div className="connections-value">
      <AttributeInput
        {...{ problems, readOnly }}
        field={{
          ...field,
          value: isKept ? "" : field.value,
          computed: isKept && !isNeededAgain && !readOnly ? "Set. Type to replace it" : state,
          attribute: { ...field.attribute, secret: true, description: help, required: required && !isKept },
        }}
        onChange={(text) => onValue(text === "" && !isCleared ? MASK : text)}
      />
      {!readOnly && (
        <Button
          aria-label={`${action} the stored ${label}`}
          onPress={() => {
            setCleared(isKept);
            onValue(isKept ? "" : MASK);
          }}
        >
          {action}
        </Button>
      )}
    </div>
  );
}
