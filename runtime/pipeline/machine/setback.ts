import { failureOf } from "../../rules/index.js";
import type { Call, Outcome } from "../call.js";
import type { Action } from "../plugin.js";
import type { JobScope } from "../scope.js";
import type { SeenText } from "./remote-log.js";
import { isRepeatable } from "./request.js";
import type { Ending, Polling, Setback } from "./state.js";

/** The service behind the gateway may have done the work all the same. */
const GATEWAY_GAVE_UP = [502, 504];

/** Of a step whose own call failed. */
export function setbackOf(outcome: Outcome, action: Action, scope: JobScope): Setback {
  const call = action.call(scope);
  return { kind: hasFailed(outcome, call) || isRepeatable(action, call) ? "refused" : "unknown" };
}

/** Whether the call itself surely failed, and not just the reading of its reply. */
function hasFailed(outcome: Outcome, { kind }: Call): boolean {
  if (outcome.kind === "response" && (outcome.carriedOut || GATEWAY_GAVE_UP.includes(outcome.status))) return false;
  if (outcome.kind !== "error") return failureOf(outcome) !== undefined;
  // A command that could not start, or was cut short, leaves no doubt.
  return outcome.delivery === "unsent" || (kind === "command" && !outcome.answered);
}

export function lostPolls(polling: Polling | undefined): Setback {
  return { kind: "polls", span: polling?.deadline === undefined ? undefined : polling.deadline - polling.since };
}

export function withLogSeen(ending: Ending, seen: SeenText | undefined): Ending {
  return ending.setback?.kind === "polls" ? { ...ending, setback: { ...ending.setback, seen } } : ending;
}
