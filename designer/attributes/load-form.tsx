import type { ReactNode } from "react";
import { CallForm } from "../calls/call-form.js";
import { useExists } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { FlagField } from "../fields/fields.js";
import { Fold, Part, Section } from "../fields/part.js";
import { ExtractionForm } from "../rules/extraction-form.js";
import { RulesForm } from "../rules/rules-form.js";

/** How a lookup's load button gets its choices. */
export function LoadForm({ at }: { readonly at: Spot }): ReactNode {
  const [pre, post] = [at.at("pre"), at.at("post")];
  return (
    <Part at={at}>
      <Section title="Load" help="The call that the load button makes.">
        <CallForm at={at} isLoad />
        <Fold title="Steps around it" holds={[pre, post]}>
          <OuterStep at={pre} label="Run “Before” first" />
          <OuterStep at={post} label="Run “After” last" />
        </Fold>
      </Section>
      <Section title="Choices" help="Each hit in the reply is a choice. Press Load in the preview to try it.">
        <ExtractionForm at={at.at("values")} action={at} label="Read them from" isValues />
      </Section>
      <RulesForm at={at} />
    </Part>
  );
}

function OuterStep({ at, label }: { readonly at: Spot; readonly label: string }): ReactNode {
  const hasStep = useExists(at.editor.root.at(at.key));
  return <FlagField at={at} label={label} help={hasStep ? undefined : "The plug-in has no such step yet."} />;
}
