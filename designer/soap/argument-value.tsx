import { type ReactNode, useState } from "react";
import type { WsdlField } from "../../runtime/protocol/index.js";
import { textOf } from "../draft/data.js";
import { useData } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TemplateInput } from "../fields/template-input.js";
import type { FieldProps } from "../ui/field.js";
import { Select } from "../ui/inputs.js";

/** XML cannot carry it, so no enumeration has it. */
const OTHER = "\0other";

/** Giving it a value sends it. */
export function ArgumentValue({ at, field, ...rest }: FieldProps & { at: Spot; field: WsdlField }): ReactNode {
  const data = useData(at);
  const value = textOf(data);
  const [isFree, setFree] = useState(false);
  const options = field.options ?? (field.type === "boolean" ? ["true", "false"] : undefined);
  const unsent = field.required ? "Needs a value" : "Not sent";
  const placeholder = data === undefined ? unsent : data === null ? "Sent as nil" : "Sent empty";
  const isOption = value === "" || options?.includes(value);
  if (!options || isFree || !isOption) {
    const type = (text: string): void => {
      setFree(true);
      at.write(text);
    };
    return (
      <div className="grow" onBlur={() => setFree(false)}>
        <TemplateInput {...rest} {...{ at, value, placeholder }} hideLabel onChange={type} />
      </div>
    );
  }
  function choose(chosen: string): void {
    if (chosen !== OTHER) return at.write(chosen);
    setFree(true);
    at.editor.view.reveal(at.path);
  }
  const choices = options.filter(Boolean).map((option) => [option, option] as const);
  return (
    <Select
      {...rest}
      hideLabel
      className="grow"
      value={value}
      options={[["", value === "" ? placeholder : "Sent empty"], ...choices, [OTHER, "An attribute or other text…"]]}
      onChange={choose}
    />
  );
}
