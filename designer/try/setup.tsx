import type { KeyboardEvent, ReactNode } from "react";
import type { Problem } from "../../runtime/definitions/index.js";
import { TrialInputs } from "../form/trial-inputs.js";
import { Checkbox, Select, TextInput } from "../ui/inputs.js";
import { Toggle } from "./disclosure.js";
import type { TargetChoice } from "./use-target.js";

interface SetupProps {
  readonly choice: TargetChoice;
  readonly problems?: readonly Problem[];
  readonly isOpen: boolean;
  readonly onToggle: (isOpen: boolean) => void;
  readonly onEnter: () => void;
}

/** What to run, and with which values. */
export function Setup({ choice, problems, isOpen, onToggle, onEnter }: SetupProps): ReactNode {
  const { options, value, choose, extent, pre, setPre, parameters, type } = choice;
  function onKeyDown({ key, target, currentTarget, nativeEvent }: KeyboardEvent): void {
    // React's events also rise from the list of a Load button, which lies elsewhere in the page.
    const isInField = target instanceof HTMLInputElement && currentTarget.contains(target);
    if (key !== "Enter" || !isInField || nativeEvent.isComposing || nativeEvent.repeat) return;
    // Or the same stroke would press the button that gets the focus.
    nativeEvent.preventDefault();
    onEnter();
  }
  return (
    <div className="stack try-setup" onKeyDown={onKeyDown}>
      <Select
        label="What to run"
        options={options}
        value={value}
        help={extent}
        onChange={(next) => {
          choose(next);
          onToggle(true);
        }}
      />
      <Toggle isOpen={isOpen} onChange={onToggle}>
        Values for the run
      </Toggle>
      <div className="stack" hidden={!isOpen}>
        <TrialInputs problems={problems} />
        {pre !== undefined && <Checkbox label="Run the Before step first" checked={pre} onChange={setPre} />}
        {parameters.length > 0 && (
          <div role="group" aria-label="Parameters from earlier steps" className="stack tight">
            <h3>Parameters from earlier steps</h3>
            <p className="help">A run of the whole job fills these in, but for secrets.</p>
            {parameters.map(({ name, value: text, isSecret }) => (
              <TextInput
                key={name}
                label={name}
                mono
                type={isSecret ? "password" : "text"}
                value={text}
                onChange={(next) => type(name, next)}
              />
            ))}
          </div>
        )}
      </div>
    </div>
  );
}
