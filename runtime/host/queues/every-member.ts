// A job that runs on every member of its queue. Its run is the whole: it meets the job's terms, makes no call, and stands
// to its parts, one for each member, as a folder run to its jobs. Needs, triggers and SLAs see only the whole.
import { listWords } from "../../definitions/index.js";
import { type Order, reasonToLeaveOut } from "../../scheduler/index.js";
import { type Database, type MemberRow, membersOf, sealedRuns } from "../../store/index.js";
import { NEVER_STARTED } from "../runs/actions.js";
import type { Change, RunData } from "../runs/change.js";
import { type Result, ended } from "../runs/endings.js";
import { openRow } from "../runs/record.js";
import { isAbortPending } from "../runs/stored.js";
import { addBareRun, pathInto } from "../scheduling/bare-run.js";
import type { Services } from "../services.js";
import { readFamily } from "./family.js";

const MOST_NAMED = 5;

/** Makes the parts, in the commit that starts the whole. So each is made once. It ends the whole if there can be none. */
export async function spread(tx: Database, services: Services, run: RunData): Promise<Change> {
  const { row, input, progress } = run;
  const { queue, requires, everyMember = "all", window } = input.terms ?? {};
  const now = services.clock.now();
  const cannotStart = (cause: string): Change =>
    ended(run, { status: "failed", reason: `It cannot start: ${cause}`, why: "unstartable" }, now);
  if (isAbortPending(progress)) return ended(run, NEVER_STARTED, now);
  if (queue === undefined) return cannotStart("it is to run on every member, but has no queue");
  const { members = [] } = (await readFamily(tx, queue, now)).views.get(queue) ?? {};
  const parts = members.map((member) => {
    const why = reasonToLeaveOut(member, everyMember, requires);
    return { member: member.name, leftOut: why && `the ${member.kind} "${member.name}" ${why}` };
  });
  if (parts.every(({ leftOut }) => leftOut !== undefined)) {
    const causes = parts.slice(0, MOST_NAMED).map(({ leftOut }) => `; ${leftOut ?? ""}`);
    return cannotStart(`no member of the queue "${queue}" can run it${causes.join("")}`);
  }
  const common: Order = { cause: row.cause, ...input.order, date: row.date ?? undefined, day: window?.day, queue };
  for (const { member, leftOut } of parts) {
    await addBareRun(tx, services, {
      subject: { kind: "job", name: row.job ?? "" },
      order: { ...common, member, partOf: row.id, readyAt: now },
      by: row.createdBy,
      scheduledFor: input.scheduledFor,
      cycle: row.cycle,
      given: input.given,
      pins: input.pins,
      skipped: leftOut && `It is left out: ${leftOut}`,
    });
  }
  return { details: { hasParts: true }, stirs: true };
}

/** Of parts that have all ended. */
export function resultOfParts(parts: readonly MemberRow[]): Result {
  const counted = parts.filter(({ aside }) => aside !== "unneeded");
  const amiss = counted.filter(({ status }) => status !== "ok");
  const leftOut = parts.length > counted.length ? `, with ${parts.length - counted.length} left out` : "";
  if (counted.length === 0) return { status: "failed", reason: "It ran on no member, since all were left out" };
  if (amiss.length === 0) {
    const members = counted.length === 1 ? "1 member" : `${counted.length} members`;
    return { status: "ok", reason: `It succeeded on ${members}${leftOut}` };
  }
  const named = amiss
    .slice(0, MOST_NAMED)
    .map(({ part, status }) => `${status === "failed" ? status : `was ${status}`} on the queue "${part ?? ""}"`);
  if (amiss.length > MOST_NAMED) named.push(`did not succeed on ${amiss.length - MOST_NAMED} more`);
  return { status: "failed", reason: `It ${listWords(named, "and")}` };
}

/** An `on` action of a part has stopped the cycle of the whole. */
export async function stopsCycling(
  tx: Database,
  { vault }: Services,
  { row, input: { terms } }: RunData,
): Promise<boolean> {
  if (!terms?.repeat || !terms.reactions?.some(({ stopCycling }) => stopCycling)) return false;
  const parts = await sealedRuns(
    tx,
    (await membersOf(tx, pathInto(row))).map(({ id }) => id),
  );
  return parts.some((part) => openRow(part, vault).progress.lastRound);
}
