// All that follows from a change to a run, in the commit that stores the change: who looks again, what is released,
// and what starts next. So a crash never leaves a run ended with its successors forgotten.
import {
  MILESTONES,
  type Milestone,
  type Subject,
  hasReached,
  hitsAt,
  nextRoundAt,
  topicOfRun,
} from "../../scheduler/index.js";
import {
  type Database,
  type RunRow,
  hasActiveMember,
  removeHolds,
  removeWaits,
  triggersOn,
  wakeAll,
  wakeFirst,
  wakeMembers,
  wakeRun,
} from "../../store/index.js";
import { trackFailure } from "../monitor/failures.js";
import { followRun } from "../expectations/sla-rows.js";
import { vacate } from "../queues/seating.js";
import type { Change, RunData } from "../runs/change.js";
import { hasMembers } from "../runs/stored.js";
import type { Services } from "../services.js";
import { addBareRun, pathInto, subjectOf } from "./bare-run.js";
import { fireTrigger, valuesOfRun } from "./fire-trigger.js";
import { react } from "./react.js";
import { isLine, lines, topics } from "./topics.js";

/** `run` is as the change leaves it, and stored. Tells whether another run became due. */
export async function drawConsequences(
  tx: Database,
  services: Services,
  before: RunRow,
  run: RunData,
  change: Change,
): Promise<boolean> {
  const { row, input } = run;
  const subject = subjectOf(row);
  await trackFailure(tx, before, run, change);
  // An edit can take its queue away while it still stands in the line.
  const isQueued = (before.queue ?? row.queue) !== null || run.details.edited === true;
  const vacated = isQueued && (await vacate(tx, before, run, change, services.clock.now()));
  if (!subject) return vacated;
  // Only the whole of a run on every member starts others.
  const milestones = row.part !== null ? [] : milestonesOf(before, row, change.ends === true);
  const hits = [...(change.hits ?? []), ...hitsAt(input.terms?.reactions ?? [], milestones, input.order?.round ?? 1)];
  const moved = change.ends === true || milestones.length > 0 || (row.endedAt === null) !== (before.endedAt === null);
  if (input.expected?.sla && (moved || row.startedAt === null))
    await followRun(tx, subject, run, change, services.clock.now());
  const stirs = [vacated];
  for (const hit of hits) stirs.push(await react(tx, services, run, hit));
  for (const milestone of milestones) stirs.push(await fireTriggers(tx, services, run, subject, milestone));
  if (change.ends) {
    const stops =
      run.progress.lastRound === true || hits.some(({ index }) => input.terms?.reactions?.[index]?.stopCycling);
    stirs.push(!stops && (await addNextRound(tx, services, run, subject)), await leave(tx, run, subject));
  }
  if (moved) stirs.push(await wakeAll(tx, topics.runsOf(subject)));
  if (row.within !== null && (moved || row.aside !== before.aside))
    stirs.push(await tellFolder(tx, before, row, subject));
  const stallsMembers = row.startedAt === null && row.aside !== before.aside;
  const isTold = change.details?.runNow ?? change.details?.edited;
  if (hasMembers(run) && (moved || stallsMembers || row.held !== before.held || isTold)) {
    await wakeMembers(tx, pathInto(row));
    stirs.push(true);
  }
  return stirs.includes(true);
}

function milestonesOf(before: RunRow, row: RunRow, ends: boolean): Milestone[] {
  return MILESTONES.filter((milestone) => {
    if (milestone === "started") return before.startedAt === null && row.startedAt !== null;
    // A failed run that is set ok has succeeded, but does not end a second time.
    return ends && hasReached(milestone, row) && !hasReached(milestone, before);
  });
}

async function fireTriggers(
  tx: Database,
  services: Services,
  { row, input, details }: RunData,
  subject: Subject,
  milestone: Milestone,
): Promise<boolean> {
  const triggers = await triggersOn(tx, topicOfRun(subject, milestone));
  if (triggers.length === 0) return false;
  const values = valuesOfRun({ ...row, name: subject.name, parameters: details.parameters });
  const { depth = 0, alerted } = input.order ?? {};
  const firing = { values, date: row.date ?? undefined, cycle: row.cycle, depth: depth + 1, alerted };
  for (const trigger of triggers) await fireTrigger(tx, services, trigger, firing);
  return true;
}

/** Only a round's first end counts. One that was aborted, or whose outcome is unknown, is the last. */
async function addNextRound(tx: Database, services: Services, run: RunData, subject: Subject): Promise<boolean> {
  const { row, input, progress } = run;
  const { terms, order } = input;
  if (!terms?.repeat || !order || progress.endings !== 1 || (row.status !== "ok" && row.status !== "failed"))
    return false;
  const endedAt = row.endedAt ?? services.clock.now();
  const last = {
    target: terms.notBefore,
    startedAt: row.startedAt ?? Math.max(endedAt, terms.notBefore ?? 0),
    endedAt,
  };
  const dueAt = nextRoundAt(terms.repeat, last, terms.window);
  if (dueAt === undefined) return false;
  await addBareRun(tx, services, {
    subject,
    order: {
      ...order,
      cause: row.cause,
      date: row.date ?? undefined,
      day: terms.window.day,
      round: (order.round ?? 1) + 1,
      dueAt,
      readyAt: endedAt,
    },
    given: input.given,
    by: row.createdBy,
    scheduledFor: dueAt,
    cycle: row.cycle,
  });
  return true;
}

/** It gives up its resources and its places in lines, and lets the next run of its job have its turn. */
async function leave(tx: Database, { row, input }: RunData, subject: Subject): Promise<boolean> {
  const freed = [lines.turn(subject)];
  if (input.terms) freed.push(...(await removeWaits(tx, row.id)).filter(isLine));
  if (input.terms?.uses ?? input.terms?.shares) freed.push(...(await removeHolds(tx, row.id)).map(lines.resource));
  let stirs = false;
  for (const line of freed) stirs = (await wakeFirst(tx, line)) || stirs;
  return stirs;
}

/** The folder run looks again when its last active run comes to rest, and when one comes back to life. */
async function tellFolder(tx: Database, before: RunRow, row: RunRow, subject: Subject): Promise<boolean> {
  const path = row.within ?? "";
  const ids = path.split("/");
  const stirs = await wakeAll(tx, topics.member(ids[0] ?? "", subject));
  const isActive = ({ endedAt, aside }: RunRow): boolean => endedAt === null && aside === null;
  const matters = isActive(row) ? !isActive(before) : !(await hasActiveMember(tx, path));
  return (matters && (await wakeRun(tx, ids.at(-1) ?? ""))) || stirs;
}
