// Our sub-steps have no `if`. So a step is written with and without each one that has a condition, and one of those runs.
import type { StepDefinition, TestDefinition } from "../../../definitions/index.js";
import { compact, keptIn, namesIn } from "../../plugin/data.js";
import { allOf } from "../../plugin/tests.js";
import { translateSubStepConditions } from "./conditions.js";
import type { Operation, SubStep } from "./operation.js";

export interface Variant {
  readonly step: StepDefinition;
  readonly without: readonly SubStep[];
}

/** The first is the whole step. `onlyPolls` says that its own call is its first poll. */
export function variantsOf(
  whole: StepDefinition,
  { subSteps }: Operation,
  onlyPolls: boolean,
): [Variant, ...Variant[]] {
  const kept = keptIn(whole);
  let variants: [Variant, ...Variant[]] = [{ step: whole, without: [] }];
  for (const [role, call] of subSteps) {
    const test = translateSubStepConditions(call);
    if (Object.keys(test).length === 0) continue;
    // The choice is made before the step starts, and must be the same once it has run.
    if (call.names.sourcesOf(namesIn(test)).some((name) => kept.includes(name))) {
      call.refuse("ConditionSteps", `the condition of "${role}" tests a value that its own step sets`);
      continue;
    }
    call.warn("ConditionSteps", `"${role}" has a condition, so the step is written with and without it`);
    const having = ({ step, without }: Variant): Variant => ({ step: restrict(step, test), without });
    const lacking = ({ step, without }: Variant): Variant => ({
      step: restrict(omit(step, role, onlyPolls), { not: test }),
      without: [...without, role],
    });
    variants = [having(variants[0]), ...variants.slice(1).map(having), ...variants.map(lacking)];
  }
  return variants;
}

/** Sub-steps are copied, because presets are put into each call in place. */
function restrict({ description, if: earlier = {}, ...step }: StepDefinition, test: TestDefinition): StepDefinition {
  const { verify, capture, output, abort } = step;
  return compact({
    description,
    if: allOf(earlier, test),
    ...step,
    verify: verify && { ...verify },
    capture: capture && { ...capture },
    output: output && { ...output },
    abort: abort && { ...abort },
  });
}

function omit(step: StepDefinition, role: SubStep, onlyPolls: boolean): StepDefinition {
  if (role !== "verify" || !onlyPolls) return { ...step, [role]: undefined };
  const { description, if: condition, capture, output, abort } = step;
  return { description, if: condition, command: "exit 0", capture, output, abort };
}
