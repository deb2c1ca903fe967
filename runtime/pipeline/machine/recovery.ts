// The states from which a run goes on after a crash, a hold or a failure.
import { Refusal, suggest } from "../../definitions/index.js";
import type { Step } from "../plugin.js";
import type { Progress, RunState, Setback, StepResult } from "./state.js";

/** For going on at `now`, in a process that has none of the run's calls under way. */
export function reopened(state: RunState, now: number): RunState {
  const { current } = state;
  if (current?.detached) return { ...state, current: { ...current, agenda: ["main"], detached: undefined } };
  const { nextAt = Infinity, deadline = Infinity } = current?.polling ?? {};
  // A poll that fell due while nobody was there to make it still comes before the time-out.
  const missed = current?.agenda.length === 0 && !current.ending && nextAt < deadline && nextAt <= now;
  return missed ? { ...state, current: { ...current, agenda: ["verify"] } } : state;
}

/** Whether another attempt would send a call again that may already have had its effect. */
export function risksRepeat({ steps, stoppedAt }: RunState): boolean {
  // Only the step at which an attempt begins can go back to its polls.
  return steps.some(
    ({ setback }, at) => setback?.kind === "unknown" || (setback?.kind === "polls" && at !== stoppedAt),
  );
}

/**
 * The start of another attempt, at `now`: at the step where the last one stopped, or anew at the step named `from`.
 * Parameters stay. Throws a Refusal.
 */
export function restarted(state: RunState, steps: readonly Step[], now: number, from?: string): RunState {
  const index = from === undefined ? (state.stoppedAt ?? state.steps.length) : indexOf(from, steps);
  const resubmitted = { ...state.resubmitted };
  const carried = from === undefined ? { ...state.carried } : {};
  for (let at = index; at < steps.length; at++) {
    const result = state.steps[at];
    if (from === undefined && result?.status === "ok" && steps[at]?.role === "step") carried[at] = result;
    const begun = result ? result.status !== "skipped" : at === state.steps.length && state.current !== undefined;
    // Where it is open whether the work was taken on, the same callId lets the service tell.
    const repeats = from === undefined && (!result || result.setback !== undefined);
    if (begun && !repeats) resubmitted[at] = (resubmitted[at] ?? 0) + 1;
  }
  return {
    version: state.version,
    parameters: state.parameters,
    secretNames: state.secretNames,
    steps: steps.slice(0, index).map(({ name }, at) => kept(state.steps[at], name)),
    resubmitted,
    carried,
    current: from === undefined ? backToPolling(state.steps[index]?.setback, now) : undefined,
  };
}

function indexOf(name: string, steps: readonly Step[]): number {
  const index = steps.findIndex((step) => step.name === name);
  if (index >= 0) return index;
  throw new Refusal(`there is no step "${name}"`, {
    fix: suggest(
      name,
      steps.map((step) => step.name),
    ),
  });
}

function kept(result: StepResult | undefined, name: string): StepResult {
  return result?.status === "ok" || result?.status === "skipped"
    ? result
    : { name, status: "skipped", reason: "the restart began after it" };
}

function backToPolling(setback: Setback | undefined, now: number): Progress | undefined {
  if (setback?.kind !== "polls") return undefined;
  const { span, seen } = setback;
  const deadline = span === undefined ? undefined : now + span;
  return { agenda: ["verify"], polling: { since: now, nextAt: now, deadline, failures: 0 }, seen };
}
