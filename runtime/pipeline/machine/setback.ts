import { failureOf } from "../../rules/index.js";
import type { Outcome } from "../call.js";
import type { Action } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { SeenText } from "./remote-log.js";
import { isRepeatable } from "./request.js";
import type { Ending, Polling, Setback } from "./state.js";

/** Of a step whose own call failed. A command that has ended leaves no doubt, even if it was cut short. */
export function setbackOf(outcome: Outcome, action: Action, scope: JobScope): Setback {
  const hadNoEffect =
    outcome.kind === "error"
      ? outcome.delivery === "unsent"
      : outcome.kind === "exit" || (failureOf(outcome) !== undefined && !outcome.carriedOut);
  if (hadNoEffect) return { kind: "refused" };
  const call = action.call(scope);
  return { kind: call.kind === "command" || isRepeatable(action, call) ? "refused" : "unknown" };
}

export function lostPolls(polling: Polling | undefined): Setback {
  return { kind: "polls", span: polling?.deadline === undefined ? undefined : polling.deadline - polling.since };
}

export function withLogSeen(ending: Ending, seen: SeenText | undefined): Ending {
  return ending.setback?.kind === "polls" ? { ...ending, setback: { ...ending.setback, seen } } : ending;
}
