// Fields that edit one value of the plug-in, and show its problems.
import type { ReactNode } from "react";
import { parseFlag } from "../../runtime/definitions/index.js";
import { useClaim, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import type { FieldProps } from "../ui/field.js";
import { Checkbox, type Options, Select, TextInput, type TextInputProps } from "../ui/inputs.js";
import { TemplateInput } from "./template-input.js";

type Bound<Props> = Omit<Props, "value" | "onChange" | "problems" | "anchor"> & { readonly at: Spot };

export interface TextFieldProps extends Bound<TextInputProps> {
  /** It can hold `{{names}}`, and offers them. */
  readonly template?: boolean;
  /** An empty field is written as empty text. By default its key is removed. */
  readonly keepEmpty?: boolean;
}

export function TextField({ at, template, keepEmpty, ...rest }: TextFieldProps): ReactNode {
  const props = {
    ...rest,
    ...useClaim(at),
    value: useText(at),
    onChange: (text: string) => at.fill(text === "" && !keepEmpty ? undefined : text),
  };
  return template ? <TemplateInput at={at} {...props} /> : <TextInput {...props} />;
}

export interface ChoiceFieldProps extends Bound<FieldProps> {
  readonly options: Options;
  /** What the engine takes if the key is left out. Choosing it removes the key. */
  readonly fallback?: string;
}

export function ChoiceField({ at, options, fallback = "", ...rest }: ChoiceFieldProps): ReactNode {
  const written = useText(at) || fallback;
  const known =
    options.find(([each]) => each === written) ??
    options.find(([each]) => each.toLowerCase() === written.toLowerCase());
  return (
    <Select
      {...rest}
      {...useClaim(at)}
      options={options}
      value={known?.[0] ?? written}
      onChange={(chosen) => at.fill(chosen === fallback ? undefined : chosen, chosen)}
    />
  );
}

export function FlagField({
  at,
  fallback = false,
  ...rest
}: Bound<FieldProps> & { readonly fallback?: boolean }): ReactNode {
  const checked = parseFlag(useText(at)) ?? fallback;
  return (
    <Checkbox
      {...rest}
      {...useClaim(at)}
      checked={checked}
      onChange={(on) => at.fill(on === fallback ? undefined : on, on)}
    />
  );
}
