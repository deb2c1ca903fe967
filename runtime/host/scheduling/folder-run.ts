// A folder run makes no call. Its status follows from the runs within it, so it can be looked at any time without harm.
import { listWords } from "../../definitions/index.js";
import { hasEnded } from "../../protocol/index.js";
import { type Database, type MemberRow, hasActiveMember, membersOf } from "../../store/index.js";
import { heldAgainstLeast } from "../expectations/watched.js";
import { resultOfParts } from "../queues/every-member.js";
import { onHold } from "../runs/actions.js";
import { type Change, type RunData, applied, followedBy } from "../runs/change.js";
import { type Result, ended } from "../runs/endings.js";
import { isAbortPending } from "../runs/stored.js";
import { pathInto } from "./bare-run.js";

const MOST_NAMED = 5;

export async function reviewFolderRun(tx: Database, run: RunData, now: number): Promise<Change> {
  const { row, progress } = run;
  if (hasEnded(row) && !progress.followsMembers) return { row: { wakeAt: null } };
  const aborting = isAbortPending(progress);
  const its = row.folder === null ? "Its runs on the members" : "Its jobs";
  const going = (reason: string, aside: "stalled" | null = null): Change => ({
    row: {
      ...(row.held === null ? { status: "running", reason } : { status: "waiting", reason: onHold(row.held) }),
      startedAt: row.startedAt ?? now,
      endedAt: null,
      wakeAt: null,
      aside,
    },
    events: row.startedAt === null ? [{ type: "run.started" }] : hasEnded(row) ? [{ type: "run.reopened" }] : [],
  });
  if (await hasActiveMember(tx, pathInto(row))) return going(`${its} are ${aborting ? "being aborted" : "under way"}`);

  const members = await membersOf(tx, pathInto(row));
  const result = aborting
    ? ({ status: "aborted", reason: "It was aborted" } as const)
    : (row.folder === null ? resultOfParts : resultOf)(members);
  if (!result) return going("Its jobs are held up by a failure", "stalled");
  const cpuTime = members.reduce<number | null>(
    (sum, each) => (each.cpuTime === null ? sum : (sum ?? 0) + each.cpuTime),
    null,
  );
  if (result.status === row.status) return { row: { reason: result.reason, wakeAt: null, cpuTime } };
  const measured = followedBy(run, row.startedAt === null ? going("") : {}, () => ({ row: { cpuTime } }));
  const least = heldAgainstLeast(applied(run, measured), result, now);
  const followsMembers = !aborting && least.result === result;
  return followedBy(
    run,
    followedBy(run, measured, () => least.change),
    (run) => followedBy(run, ended(run, least.result, now), () => ({ progress: { followsMembers } })),
  );
}

/** Of members none of which is active. Undefined if they wait for a failure elsewhere to be mended. */
function resultOf(members: readonly MemberRow[]): Result | undefined {
  const amiss = members.filter((member) => hasEnded(member) && member.status !== "ok" && member.aside !== "unneeded");
  const stalled = members.filter((member) => !hasEnded(member)).length;
  if (amiss.length === 0) {
    const count = members.filter(({ status }) => status === "ok").length;
    const reason = members.length === 0 ? "It has nothing to run on this date" : `${runs(count)} in it succeeded`;
    return stalled > 0 ? undefined : { status: "ok", reason };
  }
  const named = amiss
    .slice(0, MOST_NAMED)
    .map(({ job, folder, status }) => `"${job ?? folder ?? ""}" ${status === "failed" ? status : `was ${status}`}`);
  if (amiss.length > MOST_NAMED) named.push(`${amiss.length - MOST_NAMED} more did not succeed`);
  return {
    status: "failed",
    reason: `${listWords(named, "and")}${stalled > 0 ? `, which holds up ${runs(stalled)}` : ""}`,
  };
}

function runs(count: number): string {
  return count === 1 ? "1 run" : `${count} runs`;
}
