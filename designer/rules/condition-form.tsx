import type { ReactNode } from "react";
import { useData } from "../draft/hooks.js";
import type { Spot } from "../draft/spot.js";
import { anchorOf } from "../draft/held.js";
import { Section } from "../fields/part.js";
import { AddCondition } from "./add-condition.js";
import { mentions } from "./conditions.js";
import { TestFields } from "./test-fields.js";

/** A whole Section. `at` is a step's `if`. */
export function ConditionForm({ at }: { readonly at: Spot }): ReactNode {
  const test = useData(at) ?? undefined;
  const step = at.parent?.key;
  const help = test === undefined ? usually(step) : mentions(test, "previous") ? undefined : besides(step);
  return (
    <div data-anchor={test === undefined ? anchorOf(at.path) : undefined}>
      <Section title="When it runs" help={help} actions={<AddCondition root={at} source="condition" />}>
        {test !== undefined && <TestFields key={anchorOf(at.path)} at={at} source="condition" lead="If" />}
      </Section>
    </div>
  );
}

function usually(step: Spot["key"] | undefined): string {
  if (step === "pre") return "Always, before the other steps.";
  return step === "post" ? "Always, also after a failure or an abort." : "If no earlier step has failed.";
}

function besides(step: Spot["key"] | undefined): string | undefined {
  if (step === "pre") return undefined;
  return step === "post"
    ? "Also after a failure or an abort, if this holds."
    : "If no earlier step has failed, and this holds.";
}
