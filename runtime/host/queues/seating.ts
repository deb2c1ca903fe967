// A run's seat in its queue. It is taken at the gate, in one commit with the resources, and lasts for one attempt.
import type { Candidate, Demand } from "../../scheduler/index.js";
import {
  type Database,
  type RunRow,
  addSeat,
  addToCounters,
  oneOfEachFamily,
  readQueue,
  removeSeat,
  removeSeatWaits,
  updateMachine,
} from "../../store/index.js";
import { preferenceOf } from "../allocation/preference.js";
import type { Change, RunData } from "../runs/change.js";
import type { Ending, Result } from "../runs/endings.js";
import { isUnderWay } from "../runs/stored.js";
import { Lines, rankOf } from "./lines.js";
import { openQueue } from "./queue.js";

export type Seating = { readonly stirs: boolean } & (
  | { readonly member: Candidate }
  | { readonly topic: string; readonly rank: number; readonly phrase: string; readonly until: number }
  | { readonly ending: Ending }
);

/** Takes a seat, or gives the line to stand in. */
export async function seekSeat(
  tx: Database,
  run: RunData,
  queue: string,
  priority: number,
  now: number,
): Promise<Seating> {
  const { row, input, progress, details } = run;
  const demand: Demand = {
    queue,
    priority,
    requires: input.terms?.requires,
    member: input.order?.member,
    worker: (progress.leftFiles && row.worker) || undefined,
    resumes: isUnderWay(run) ? details.member : undefined,
  };
  const lines = await Lines.facing(tx, demand, now);
  const until = patienceFor(demand, lines);
  const ending = withoutMember(run, demand, lines) ?? (now < until ? undefined : withoutFiles(demand));
  if (ending) return { ending, stirs: (await lines.deal()).stirs };
  const { preferred, among, until: holdsOut = Infinity } = await preferenceOf(tx, lines.family, demand, run, now);
  const applicant = { runId: row.id, demand: { ...demand, among }, preferred };
  const { member, stirs } = await lines.deal(applicant);
  if (!member)
    return {
      ...(await lines.lineFor(applicant.demand)),
      rank: rankOf(demand),
      until: Math.min(until, holdsOut),
      stirs,
    };
  const seat = { runId: row.id, queue, member: member.name, since: now };
  await addSeat(tx, seat);
  if (member.kind === "machine") await updateMachine(tx, member.name, { usedAt: null });
  await addToCounters(tx, seat, { dispatched: 1, waited: Math.max(0, now - (progress.inLineSince ?? now)) });
  return { member, stirs };
}

/** The end of a run whose own member has left the queue. A part would otherwise keep its whole going for ever. */
function withoutMember(run: RunData, { queue, member }: Demand, { family }: Lines): Ending | undefined {
  if (member === undefined || family.views.get(queue)?.members.some(({ name }) => name === member)) return undefined;
  const cause = `its member has left the queue "${queue}"`;
  if (run.row.part !== null && run.row.startedAt === null)
    return { status: "skipped", reason: `It is left out: ${cause}`, unneeded: true };
  if (isUnderWay(run)) return { status: "interrupted", reason: `It was interrupted: ${cause}` };
  return { status: "failed", reason: `It cannot start: ${cause}`, why: "unstartable" };
}

function withoutFiles({ queue, worker = "" }: Demand): Ending {
  const reason = `It was interrupted: the worker "${worker}", which has its files, no longer serves the queue "${queue}"`;
  return { status: "interrupted", reason };
}

/** Until when a run waits for the worker that has its files. */
function patienceFor({ queue, worker }: Demand, { family }: Lines): number {
  if (worker === undefined) return Infinity;
  const own = family.workers.get(worker);
  if (own?.removedAt !== null || !family.views.get(queue)?.members.some((member) => member.worker === worker)) return 0;
  return own.leftAt === null ? Infinity : own.leftAt + own.patience;
}

/** The end of a run that a schedule or a trigger starts while its queue is closed. */
export async function missedIn(tx: Database, queue: string, now: number): Promise<Result | undefined> {
  const row = await readQueue(tx, queue);
  if (!row || !openQueue(row, now).standing.closed) return undefined;
  await addToCounters(tx, { queue }, { missed: 1 });
  return { status: "skipped", reason: `Its start was missed: the queue "${queue}" was closed`, why: "missed" };
}

/** A run that ends, or goes back to its gate, gives up its seat in that commit. Tells whether another became due. */
export async function vacate(
  tx: Database,
  before: RunRow,
  run: RunData,
  change: Change,
  now: number,
): Promise<boolean> {
  const { row, progress, details } = run;
  if (!change.ends && !(progress.gate && change.progress?.gate)) return false;
  const seat = await removeSeat(tx, row.id);
  if (!seat) return change.ends === true && Lines.left(tx, await removeSeatWaits(tx, row.id), now);
  const status = change.ends ? row.status : row.attempt > before.attempt ? details.attempts.at(-1)?.status : undefined;
  if (status !== undefined && status !== "skipped")
    await addToCounters(tx, seat, { [status]: 1, occupied: Math.max(0, now - seat.since) });
  let stirs = false;
  // The member may have left the queue since, and so its family.
  for (const name of await oneOfEachFamily(tx, [seat.queue, seat.member]))
    stirs = (await Lines.advance(tx, name, now)) || stirs;
  return stirs;
}
