import type { ReactNode } from "react";
import { CallForm } from "../calls/call-form.js";
import { useExists } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { FlagField } from "../fields/fields.js";
import { Part, Section } from "../fields/part.js";
import { ExtractionForm } from "../rules/extraction-form.js";
import { RulesForm } from "../rules/rules-form.js";

/** How a lookup's load button gets its choices. */
export function LoadForm({ at }: { readonly at: Spot }): ReactNode {
  return (
    <Part at={at}>
      <CallForm at={at} isLoad />
      <Section title="Load" help="Each hit in the call's reply is a choice. Press Load in the preview to try it.">
        <ExtractionForm at={at.at("values")} action={at} label="Choices" isValues />
        <OuterStep at={at.at("pre")} label="Run the plug-in's pre step first" />
        <OuterStep at={at.at("post")} label="Run the plug-in's post step afterwards" />
      </Section>
      <RulesForm at={at} />
    </Part>
  );
}

function OuterStep({ at, label }: { readonly at: Spot; readonly label: string }): ReactNode {
  const hasStep = useExists(at.editor.root.at(at.key));
  return <FlagField at={at} label={label} help={hasStep ? undefined : "The plug-in has no such step yet."} />;
}
