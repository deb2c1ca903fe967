// An attribute's settings that no plain field fits.
import type { ReactNode } from "react";
import { type AttributeType, Refusal, parseFlag } from "../../runtime/definitions/index.js";
import { textOf } from "../draft/data.js";
import { useClaim, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { FlagField, TextField } from "../fields/fields.js";
import { TemplateInput } from "../fields/template-input.js";
import { useTyped } from "../fields/use-typed.js";
import { Checkbox, TextInput } from "../ui/inputs.js";

export function DefaultField({ at, type }: { readonly at: Spot; readonly type: AttributeType }): ReactNode {
  if (type === "select") return null;
  if (type === "toggle") return <FlagField at={at} label="On by default" />;
  if (type === "list") return <DefaultItems at={at} />;
  const help =
    type === "password" ? (
      "Whoever can read the plug-in can read a default."
    ) : (
      <>
        It can hold other attributes, and expressions such as <code>@now("yyyy-MM-dd")</code>.
      </>
    );
  const rows = type === "textarea" || type === "file" ? 3 : undefined;
  return <TextField at={at} label="Default" placeholder="None" template {...{ rows, help }} />;
}

function DefaultItems({ at }: { readonly at: Spot }): ReactNode {
  const [value, onChange] = useTyped(
    at,
    () => [at.read()].flat().map(textOf).join("\n"),
    (text) => {
      const items = text.split("\n").filter(Boolean);
      at.write(items.length > 1 ? items : items[0]);
    },
  );
  return (
    <TemplateInput
      {...useClaim(at)}
      {...{ at, value, onChange }}
      label="Default"
      placeholder="One item a line"
      rows={2}
    />
  );
}

/** `env` is a flag, or the variable's name. */
export function EnvField({ at, name }: { readonly at: Spot; readonly name: string }): ReactNode {
  const written = useText(at);
  const claim = useClaim(at);
  const isOn = written !== "" && parseFlag(written) !== false;
  const [value, onChange] = useTyped(
    at,
    () => (parseFlag(textOf(at.read())) === undefined ? textOf(at.read()) : ""),
    (text) => {
      if (parseFlag(text) !== undefined) throw new Refusal(`"${text}" would be read as a yes or a no`);
      at.write(text || true);
    },
  );
  return (
    <>
      <Checkbox
        {...(!isOn && claim)}
        label="Give the value to commands in an environment variable"
        checked={isOn}
        onChange={(on) => at.fill(on || undefined, on)}
      />
      {isOn && (
        <TextInput
          {...claim}
          {...{ value, onChange }}
          className="attributes-nested"
          label="Variable"
          placeholder={name}
          mono
        />
      )}
    </>
  );
}
