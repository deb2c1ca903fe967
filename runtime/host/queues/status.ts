// Queues as their readers see them. A member, a generic queue or a run that is hidden from one is left out.
import type {
  CharacteristicValue,
  MemberStatus,
  QueueCounters,
  QueueStatus,
  QueueSummary,
} from "../../protocol/index.js";
import {
  type Candidate,
  type Characteristic,
  HIGHEST_PRIORITY,
  type QueueView,
  type Shut,
  hindranceOf,
  roomOf,
} from "../../scheduler/index.js";
import { type Database, type QueueRow, countWaiting, seatedIn, waitingIn } from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { missing } from "../catalog/precondition.js";
import { toInstant } from "../runs/stored.js";
import { type Family, occupancyOf, readFamily } from "./family.js";
import type { Queue } from "./queue.js";
import { phasesOf } from "./review.js";

const MOST_LISTED = 200;

/** Of those that the family has. */
export async function summariesOf(db: Database, family: Family, names: readonly string[]): Promise<QueueSummary[]> {
  const waiting = await countWaiting(db, names);
  return names.flatMap((name) => {
    const [queue, view] = [family.queues.get(name), family.views.get(name)];
    return queue && view ? summaryOf(queue, view, family, waiting.get(name) ?? 0) : [];
  });
}

/** Throws a Rejection if there is no such queue. */
export async function statusOf(db: Database, name: string, rights: Rights, now: number): Promise<QueueStatus> {
  const family = await readFamily(db, name, now);
  const [summary] = await summariesOf(db, family, [name]);
  const [queue, view] = [family.queues.get(name), family.views.get(name)];
  if (!summary || !queue || !view) throw missing({ kind: "queue", name });
  const shows = (other: string): boolean => rights.may("read", { kind: "queue", name: other });
  const isShown = (member: Candidate): boolean => member.kind !== "queue" || shows(member.name);
  const hidden = new Set(view.members.filter((member) => !isShown(member)).map((member) => member.name));
  const isOwn = (member: Candidate): boolean => member.kind === "queue" && member.name === name;
  const generics = [...family.views.values()].filter(
    (each) => each !== view && shows(each.name) && each.members.some(isOwn),
  );
  // The last of a name holds, so its own come last.
  const values = [...generics, view].flatMap(({ members }) => [...(members.find(isOwn)?.values ?? [])]);
  const [seated, waiting] = [await seatedIn(db, name, MOST_LISTED), await waitingIn(db, name, MOST_LISTED)];
  return {
    ...summary,
    members: view.algorithm ? view.members.filter(isShown).map((member) => memberStatusOf(member, family)) : [],
    memberOf: generics.map((each) => each.name).sort(),
    values: shownValues(new Map(values)),
    counters: countersOf(queue.row),
    runningRuns: seated
      .filter((run) => rights.mayOnRun("read", run) && !hidden.has(run.member))
      .map(({ runId: run, job, plugin, member, since }) => ({
        run,
        job,
        plugin,
        member,
        since: new Date(since).toISOString(),
      })),
    waitingRuns: waiting
      .filter((run) => rights.mayOnRun("read", run))
      .map(({ runId: run, job, plugin, rank, reason }) => ({
        run,
        job,
        plugin,
        priority: Math.min(0 - rank, HIGHEST_PRIORITY),
        reason,
      })),
  };
}

function summaryOf(queue: Queue, view: QueueView, { seats }: Family, waiting: number): QueueSummary {
  const { name, fence, definition, standing } = queue;
  const { algorithm, members } = view;
  const limit = members.reduce((sum, member) => sum + (member.limit ?? Infinity), 0);
  const shown = (shut: Shut | null): QueueSummary["closed"] => shut && { by: shut.by, until: toInstant(shut.until) };
  return {
    name,
    description: definition.description ?? null,
    type: algorithm ? "generic" : "execution",
    state: standing.closed ? "closed" : phasesOf(queue, view).work,
    stopped: shown(standing.stopped),
    closed: shown(standing.closed),
    disabled: definition.disabled === true,
    worker: algorithm ? null : (members[0]?.worker ?? null),
    connected: members.some(({ presence }) => presence === "up"),
    algorithm: algorithm ?? null,
    heuristic: definition.heuristic === true,
    managed: definition.managed !== undefined,
    fence,
    limit: limit === Infinity ? null : limit,
    memberCount: algorithm ? members.length : 0,
    running: seats.reduce((sum, seat) => sum + ((algorithm ? seat.queue : seat.member) === name ? seat.count : 0), 0),
    waiting,
  };
}

function memberStatusOf(member: Candidate, family: Family): MemberStatus {
  const { name, kind, worker = null, presence, limit, values } = member;
  const occupancy = occupancyOf(family);
  const hindrance = hindranceOf(member, { queue: name, priority: Infinity });
  return {
    name,
    kind,
    worker,
    connected: presence === "up",
    limit,
    running: occupancy.get(name) ?? 0,
    obstacle: hindrance ?? (roomOf(member, occupancy) === 0 ? "is full" : null),
    values: shownValues(values),
  };
}

function shownValues(values: ReadonlyMap<string, Characteristic>): CharacteristicValue[] {
  return [...values.values()]
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .map(({ name, value, source, queue, measuredAt, failure }) => ({
      name,
      value,
      source,
      queue: queue || null,
      measuredAt: toInstant(measuredAt),
      failure,
    }));
}

function countersOf(row: QueueRow): QueueCounters {
  const { dispatched, ok, failed, aborted, interrupted, missed } = row;
  const average = (sum: number, count: number): number | null => (count === 0 ? null : Math.round(sum / count));
  return {
    since: new Date(row.countedSince).toISOString(),
    ...{ dispatched, ok, failed, aborted, interrupted, missed },
    averageWait: average(row.waited, dispatched),
    averageTime: average(row.occupied, ok + failed + aborted + interrupted),
  };
}
