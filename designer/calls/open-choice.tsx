import { type ReactNode, useState } from "react";
import { useClaim, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { TextField } from "../fields/fields.js";
import { type Options, Select } from "../ui/inputs.js";

const OTHER = "\0other";

interface OpenChoiceProps {
  readonly at: Spot;
  readonly label: string;
  readonly hideLabel?: boolean;
  readonly help?: ReactNode;
  readonly options: Options;
  /** What holds if nothing is written. Choosing it removes the key, unless `explicit`. */
  readonly fallback: string;
  readonly explicit?: boolean;
  /** The label of the field for any other text, such as a template. */
  readonly otherLabel: string;
}

/** One of the usual values, or any other. */
export function OpenChoice({
  at,
  options,
  fallback,
  explicit,
  otherLabel,
  help,
  ...field
}: OpenChoiceProps): ReactNode {
  const written = useText(at) || fallback;
  const known = options.find(([each]) => each.toLowerCase() === written.toLowerCase())?.[0];
  const [isOther, setOther] = useState(false);
  if (known === undefined && !isOther) setOther(true);
  const claim = useClaim(at);
  function choose(chosen: string): void {
    setOther(chosen === OTHER);
    if (chosen !== OTHER) at.fill(chosen === fallback && !explicit ? undefined : chosen, chosen);
  }
  return (
    <div className="stack tight">
      <Select
        {...field}
        help={!isOther && help}
        {...(!isOther && claim)}
        options={[...options, [OTHER, "Other…"]]}
        value={isOther ? OTHER : (known ?? OTHER)}
        onChange={choose}
      />
      {isOther && <TextField at={at} label={otherLabel} hideLabel template placeholder={fallback} help={help} />}
    </div>
  );
}
