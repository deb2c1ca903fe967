import { type ReactNode, useState } from "react";
import { isMap, parseFlag } from "../../runtime/definitions/index.js";
import { useCallKind } from "../calls/kind.js";
import { useClaim, useData, useText } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField } from "../fields/fields.js";
import { Fold, Part } from "../fields/part.js";
import { ComparisonField } from "../rules/comparison-field.js";
import type { Written } from "../text/index.js";
import { Checkbox, Select } from "../ui/inputs.js";
import { type AppendKey, hasFilter, isAppended, isAppendedByDefault, spelledOut } from "./append.js";
import type { Role } from "./parts.js";

interface Props {
  /** It holds the call. */
  readonly at: Spot;
  readonly role: Role;
}

const POLLS: readonly Role[] = ["verify", "capture", "output", "preRequest"];

export function JobOutput({ at, role }: Props): ReactNode {
  return (
    <div className="card call-folds steps-folds">
      <Fold title="Job output" holds={[at.at("append")]}>
        <Append at={at} role={role} />
      </Fold>
      <Fold title="Repeats and unreadable replies" holds={[at.at("repeatable"), at.at("unreadable")]}>
        <div className="columns">
          <Repeatable at={at} role={role} />
          <ChoiceField
            at={at.at("unreadable")}
            label="If a reply is not JSON or XML"
            help="It matters only where a rule reads a path."
            fallback="fail"
            options={[
              ["fail", "Fail"],
              ["miss", "The path finds nothing"],
            ]}
          />
        </div>
      </Fold>
    </div>
  );
}

function Append({ at, role }: Props): ReactNode {
  const append = at.at("append").sparse();
  const data = useData(append);
  const isCommand = useCallKind(at) === "command";
  // A filter's text can spell a flag while it is typed, as "no" does on the way to "not found".
  const [isTyping, setTyping] = useState(false);
  const filters = hasFilter(data) || isTyping;
  const shows = (key: AppendKey): boolean => isAppended(data, role, key) || (key === "response" && filters);

  function write(key: AppendKey, value: Written): void {
    at.editor.batch(() => {
      if (!isMap(data)) append.write(spelledOut(data, role));
      append.at(key).fill(value === isAppendedByDefault(role, key) ? undefined : value, value);
    });
  }
  const box = (key: AppendKey, label: string): ReactNode => (
    <Checkbox label={label} checked={shows(key)} onChange={(on) => write(key, on)} />
  );
  return (
    <Part at={append} className="stack tight">
      {box("request", isCommand ? "Show the command" : "Show the request")}
      {box("response", role === "output" ? "Show the log" : isCommand ? "Show its standard output" : "Show the reply")}
      {shows("response") && (
        <div className="stack tight steps-filter">
          <Checkbox
            label="Only some lines"
            checked={filters}
            onChange={(on) => write("response", on ? { contains: "" } : true)}
          />
          {filters && (
            <div onFocus={() => setTyping(true)} onBlur={() => setTyping(false)}>
              <ComparisonField at={at.at("append", "response")} label="Show a line if it" />
            </div>
          )}
        </div>
      )}
      {isCommand && box("stderr", "Show its standard error")}
    </Part>
  );
}

function Repeatable({ at, role }: Props): ReactNode {
  const repeatable = at.at("repeatable");
  const written = useText(repeatable);
  const kind = useCallKind(at);
  const usual = POLLS.includes(role) ? "yes" : kind === "rest" ? "only GET and HEAD" : "no";
  return (
    <Select
      label="Safe to make twice"
      help="Whether it may be repeated when its outcome is unknown."
      {...useClaim(repeatable)}
      value={String(parseFlag(written) ?? written)}
      options={[
        ["", `Default: ${usual}`],
        ["true", "Yes"],
        ["false", "No"],
      ]}
      onChange={(chosen) => repeatable.write(parseFlag(chosen))}
    />
  );
}
