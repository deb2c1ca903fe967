// Keeps the list of failures that nobody has dealt with, in the commit of each change to a run.
import {
  type Database,
  type RunRow,
  addFailure,
  findRuns,
  removeFailure,
  supersedeFailures,
} from "../../store/index.js";
import { type Action, refuse } from "../runs/actions.js";
import type { Change, RunData } from "../runs/change.js";
import { hasMembers } from "../runs/stored.js";
import { pathInto, subjectOf } from "../scheduling/bare-run.js";

const DISMISSED = "run.dismissed";

function hasFailed({ status }: Pick<RunRow, "status">): boolean {
  return status === "failed" || status === "interrupted";
}

/** Takes a failure off the list, and changes nothing else. */
export const dismiss: Action = ({ row }, { actor }) => {
  if (!hasFailed(row)) throw refuse("dismissed", row.status);
  return { events: [{ type: DISMISSED, actor }] };
};

export async function trackFailure(tx: Database, before: RunRow, run: RunData, change: Change): Promise<void> {
  const { row } = run;
  if (!change.ends && !hasFailed(before)) return;
  const named = subjectOf(row);
  const subject = named ? `${named.kind}/${named.name}` : "";
  if (hasFailed(before) && (!hasFailed(row) || change.events?.some(({ type }) => type === DISMISSED)))
    await removeFailure(tx, row.id);
  if (row.status === "ok" && named && row.part === null && !hasFailed(before) && row.startedAt !== null)
    await supersedeFailures(tx, subject, row);
  // A folder run's reason changes when one of several runs in it is mended.
  if (!hasFailed(row) || !(change.ends || row.reason !== before.reason)) return;
  // A failure that is listed within a folder run is what has to be mended, and stands for it.
  const within = !hasMembers(run) ? [] : await findRuns(tx, { trouble: "failed", inside: pathInto(row) }, 1);
  await (within.length > 0 ? removeFailure(tx, row.id) : addFailure(tx, { runId: row.id, subject }));
}
