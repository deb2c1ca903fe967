// Load operations and the connection test are small pipelines of their own, so one engine runs them and the job.
import type { ConnectionTestDefinition, LoadDefinition, Place } from "../../definitions/index.js";
import { compileValues } from "../../rules/index.js";
import type { Step } from "../plugin.js";
import { type StepContext, compileAction, ruleContextOf } from "./action.js";
import { PREVIOUS_SUCCEEDED, compileStep, compileSteps } from "./step.js";

/** The runtime parameter in which a load operation leaves its choices. No template can spell it. */
export const LOADED_VALUES = "(values)";

export interface OuterSteps {
  readonly pre?: Step;
  readonly post?: Step;
  readonly document: Place;
}

export function compileLoad(definition: LoadDefinition, place: Place, outer: OuterSteps, context: StepContext): Step[] {
  const values = compileValues(
    definition.values ?? "line",
    LOADED_VALUES,
    place.at("values"),
    ruleContextOf(definition, context),
  );
  const main = compileAction(definition, "main", place, context, { moreRules: [values] });
  const step: Step = { name: "load", role: "step", position: place.position, condition: PREVIOUS_SUCCEEDED, main };
  return surround([step], definition, place, outer);
}

export function compileConnectionTest(
  definition: ConnectionTestDefinition,
  place: Place,
  outer: OuterSteps,
  context: StepContext,
): Step[] {
  const { steps, command, rest, soap, rules } = definition;
  if (steps && (command ?? rest ?? soap ?? rules))
    place.at("steps").key.error('a connection test is one call or "steps", not both');
  const own = steps
    ? compileSteps(steps, place.at("steps"), context)
    : [compileStep(definition, "connectionTest", "step", place, context)];
  return surround(own, definition, place, outer);
}

function surround(steps: Step[], wanted: { pre?: boolean; post?: boolean }, place: Place, outer: OuterSteps): Step[] {
  const take = (key: "pre" | "post"): Step[] => {
    if (wanted[key] && !outer[key] && !outer.document.node.removed?.has(key))
      place.at(key).error(`the plug-in has no "${key}" step to run`);
    return wanted[key] && outer[key] ? [outer[key]] : [];
  };
  return [...take("pre"), ...steps, ...take("post")];
}
