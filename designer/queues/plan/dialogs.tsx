import { type ReactNode, useState } from "react";
import type { Allocation, PlanEntry } from "../../../runtime/protocol/index.js";
import { errorIf } from "../../ui/field.js";
import { Checkbox, Select, TextInput } from "../../ui/inputs.js";
import { clock } from "../../ui/time.js";
import { ChangeDialog } from "../parts.js";

export function OverrideDialog({
  entry,
  onClose,
}: {
  readonly entry: PlanEntry;
  readonly onClose: () => void;
}): ReactNode {
  const { job, at, choices, override } = entry;
  const [member, setMember] = useState(override ? (entry.member ?? "") : "");
  return (
    <ChangeDialog
      title={`Choose the member for ${job}`}
      action="Save"
      send={["PUT", "/allocation/override", { job, at, member: member || null }]}
      done={member ? `Chose ${member} for ${job}.` : `The plan decides where ${job} runs.`}
      onClose={onClose}
    >
      <Select
        label={`Member for its start at ${clock(at)}`}
        help="The run waits for the member that you choose while that is full, and goes elsewhere only if it is stopped, closed or away. Your choice outlasts a new plan. A run that has begun is not moved."
        value={member}
        options={[
          ["", override ? "Let the plan decide" : `As planned: ${entry.plannedMember ?? "none"}`],
          ...choices.map((name) => [name, name] as const),
        ]}
        onChange={setMember}
      />
    </ChangeDialog>
  );
}

export function SettingsDialog({
  settings,
  onClose,
}: {
  readonly settings: Allocation;
  readonly onClose: () => void;
}): ReactNode {
  const [enabled, setEnabled] = useState(settings.enabled);
  const [at, setAt] = useState(settings.at);
  const isWrong = !/^(([01]\d|2[0-3]):[0-5]\d)?$/.test(at);
  const change = { enabled, at: at === settings.at ? undefined : at || null };
  return (
    <ChangeDialog
      title="Heuristic allocation"
      action="Save"
      send={["PUT", "/allocation", change]}
      done="Saved the settings."
      isIncomplete={isWrong}
      onClose={onClose}
    >
      <Checkbox
        label="Make and follow plans"
        help="For the whole installation."
        checked={enabled}
        onChange={setEnabled}
      />
      <TextInput
        label={`Plan the coming day at (${settings.zone})`}
        help="Leave it empty for an hour before the new day."
        problems={errorIf(isWrong && "write a time of day, such as 23:00")}
        value={at}
        onChange={setAt}
      />
    </ChangeDialog>
  );
}
