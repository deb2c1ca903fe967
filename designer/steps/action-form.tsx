import type { ReactNode } from "react";
import { CallFields, CallKindChoice } from "../calls/call-form.js";
import type { Spot } from "../draft/spot.js";
import { ChoiceField, TextField } from "../fields/fields.js";
import { Part, Section } from "../fields/part.js";
import { ConditionForm } from "../rules/condition-form.js";
import { ExtractionForm } from "../rules/extraction-form.js";
import { RulesForm } from "../rules/rules-form.js";
import { JobOutput } from "./job-output.js";
import type { Role, Shown } from "./parts.js";
import { StepName } from "./step-name.js";

export interface FormProps {
  readonly at: Spot;
  readonly part: Shown;
}

/** A step, `pre`, `post` or a sub-step. */
export function ActionForm({ at, part: { role } }: FormProps): ReactNode {
  return (
    <Part at={at}>
      <div className="steps-naming">
        {role === "step" && <StepName step={at} />}
        <Description at={at} />
      </div>
      {["step", "pre", "post"].includes(role) && <ConditionForm at={at.at("if")} />}
      <RuledCall at={at} role={role} />
    </Part>
  );
}

export function Description({ at }: { readonly at: Spot }): ReactNode {
  return <TextField at={at.at("description")} label="Description" placeholder="What this is for" />;
}

export function RuledCall({ at, role }: { readonly at: Spot; readonly role: Role }): ReactNode {
  return (
    <>
      <Section title="Call" actions={<CallKindChoice at={at} />}>
        <CallFields at={at} />
      </Section>
      {ownSettings(at, role)}
      <RulesForm at={at} />
      <JobOutput at={at} role={role} />
    </>
  );
}

function ownSettings(at: Spot, role: Role): ReactNode {
  const every = (label: string, help: string): ReactNode => (
    <TextField at={at.at("every")} {...{ label, help }} template placeholder="2s" />
  );
  const interval = every("Repeat every", "While the step's own call is under way. It also runs after each poll.");
  switch (role) {
    case "verify":
      return (
        <Section title="Polling">
          <div className="columns call-three">
            {every("Poll every", "Such as 30s or 5m.")}
            <TextField
              at={at.at("timeout")}
              label="Give up after"
              template
              placeholder="Never"
              help="The step then fails."
            />
            <TextField
              at={at.at("retries")}
              label="Failed polls to tolerate"
              template
              placeholder="10"
              help="In a row."
            />
          </div>
        </Section>
      );
    case "capture":
      return <Section title="Timing">{interval}</Section>;
    case "output":
      return (
        <Section title="Log" help="Only what is new is added to the job output.">
          <ExtractionForm at={at.at("from")} action={at} label="The log is in" />
          {interval}
        </Section>
      );
    case "abort":
      return (
        <Section title="Afterwards">
          <ChoiceField
            at={at.at("after")}
            label="When this call has ended"
            fallback="terminate"
            options={[
              ["terminate", "End the job as aborted"],
              ["continue", "Go on with the next step"],
            ]}
          />
        </Section>
      );
    default:
      return null;
  }
}
