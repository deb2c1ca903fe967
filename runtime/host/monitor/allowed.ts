// What the console offers for a run. The actions themselves decide again, on the run as it is by then.
import { RUN_ACTIONS, type RunAction, hasEnded } from "../../protocol/index.js";
import type { Rights } from "../access/index.js";
import type { RunData } from "../runs/change.js";
import { hasMembers, isAborting } from "../runs/stored.js";

/** `isOpen`: it is a failure that nobody has dealt with. */
export function allowedActions(run: RunData, isOpen: boolean, rights: Rights): RunAction[] {
  const { row, progress, details } = run;
  const [ended, isFolder] = [hasEnded(row), hasMembers(run)];
  const isGoing = !ended && !isAborting(progress);
  const hasSteps = !isFolder && !progress.unprepared && !progress.unresolved;
  const allows: Record<RunAction, boolean> = {
    restart: isFolder ? row.status === "failed" : ended && row.status !== "ok",
    "restart-from": ended && hasSteps && details.steps.length > 0,
    "set-ok": ended ? row.status !== "ok" : row.status === "waiting" && progress.intent?.kind !== "command",
    dismiss: isOpen,
    confirm: isGoing && progress.unconfirmed === true,
    release: !ended && row.held !== null,
    "run-now": isGoing && row.startedAt === null && progress.gate !== undefined && !details.runNow,
    hold: isGoing && row.held === null,
    abort: isGoing,
    "force-abort": !ended && !isGoing && !isFolder,
    checkpoint: isGoing && hasSteps,
    again: ended && run.input.order?.variables === undefined,
  };
  const [manages, triggers] = [rights.mayOnRun("manage", row), rights.mayOnRun("trigger-with-parameters", row)];
  return RUN_ACTIONS.filter((action) => allows[action] && (action === "again" ? triggers : manages));
}
