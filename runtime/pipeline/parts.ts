// Parts of a compiled plug-in.
import { PREVIOUS_SUCCEEDED } from "./compile/step.js";
import type { Action, Plugin, Step } from "./plugin.js";

/** One of a plug-in's steps, and whether its `pre` comes first. */
export interface Alone {
  readonly index: number;
  readonly pre: boolean;
}

/** The step's own call, and those of its sub-steps. */
export function actionsOf({ main, verify, capture, preRequest, output, abort }: Step): Action[] {
  return [main, verify, capture, preRequest, output, abort].filter((action) => action !== undefined);
}

/** The pipeline that runs one step, whatever its `if` says. Only a `pre` that fails keeps it back. */
export function stepAlone({ steps }: Plugin, { index, pre }: Alone): Step[] {
  const step = steps[index] as Step;
  const before = pre ? steps.filter((each) => each.role === "pre" && each !== step) : [];
  return [...before, { ...step, role: "step", condition: PREVIOUS_SUCCEEDED }];
}

/** The runtime parameters that one of its steps keeps as a secret. */
export function secretParameters({ steps }: Plugin): string[] {
  return steps
    .flatMap(actionsOf)
    .flatMap(({ tokenName, rules }) => [
      ...(tokenName === undefined ? [] : [tokenName]),
      ...rules.flatMap(({ keeps }) => keeps.filter(({ secret }) => secret).map(({ name }) => name)),
    ]);
}
