import { failureOf } from "../../rules/index.js";
import type { Call, Outcome } from "../call.js";
import type { Action } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { SeenText } from "./remote-log.js";
import { isRepeatable } from "./request.js";
import type { Ending, Polling, Setback } from "./state.js";

/** Of a step whose own call failed. */
export function setbackOf(outcome: Outcome, action: Action, scope: JobScope): Setback {
  const call = action.call(scope);
  return { kind: hasFailed(outcome, call) || isRepeatable(action, call) ? "refused" : "unknown" };
}

/** Whether the call itself surely failed, and not just the reading of its reply. */
function hasFailed(outcome: Outcome, { kind }: Call): boolean {
  if (outcome.kind !== "error")
    return failureOf(outcome) !== undefined && !(outcome.kind === "response" && outcome.carriedOut);
  // A command that could not start, or was cut short, leaves no doubt.
  return outcome.delivery === "unsent" || (kind === "command" && !outcome.answered);
}

export function lostPolls(polling: Polling | undefined): Setback {
  return { kind: "polls", span: polling?.deadline === undefined ? undefined : polling.deadline - polling.since };
}

export function withLogSeen(ending: Ending, seen: SeenText | undefined): Ending {
  return ending.setback?.kind === "polls" ? { ...ending, setback: { ...ending.setback, seen } } : ending;
}
