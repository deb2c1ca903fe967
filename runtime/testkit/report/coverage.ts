import type { Position } from "../../definitions/index.js";
import { type Plugin, type Step, actionsOf } from "../../pipeline/index.js";
import type { Reached } from "../play/run-case.js";

export interface Coverage {
  readonly steps: { readonly reached: number; readonly total: number };
  readonly rules: { readonly reached: number; readonly total: number };
  /** In the order of the file. */
  readonly missed: readonly { readonly what: string; readonly position: Position }[];
}

/** A step or sub-step is reached once its call has been made, and a rule once its `when` has held. */
export function coverageOf({ steps, connectionTest = [], loads }: Plugin, reached: Reached): Coverage {
  const owners = new Map<Step, string>();
  for (const step of [...steps, ...connectionTest]) owners.set(step, `step "${step.name}"`);
  for (const [attribute, operation] of loads) {
    for (const step of operation) if (!owners.has(step)) owners.set(step, `the load operation of "${attribute}"`);
  }
  const actions = [...owners].flatMap(([step, owner]) => actionsOf(step).map((action) => ({ action, owner })));
  const calls = actions.map(({ action, owner }) => ({
    part: action,
    what: action.slot === "main" ? owner : `${action.slot} of ${owner}`,
  }));
  const rules = actions.flatMap(({ action, owner }) =>
    action.rules.map((part) => ({ part, what: `${part.label} of ${owner}` })),
  );
  const tally = (parts: typeof calls | typeof rules): Coverage["steps"] => ({
    reached: parts.filter(({ part }) => reached.has(part)).length,
    total: parts.length,
  });
  const missed = [...calls, ...rules]
    .filter(({ part }) => !reached.has(part))
    .map(({ part, what }) => ({ what, position: part.position }));
  return {
    steps: tally(calls),
    rules: tally(rules),
    missed: missed.sort((a, b) => a.position.line - b.position.line || a.position.column - b.position.column),
  };
}
