// The queues that compete for the same members, with all that decides about their seats.
import {
  type Candidate,
  type QueueMember,
  type QueueView,
  characteristicsOf,
  isGeneric,
} from "../../scheduler/index.js";
import {
  type Database,
  type QueueRow,
  type ReadingRow,
  type WorkerRow,
  familyOfQueue,
  readingsOf,
  seatCounts,
  workersNamed,
  workersUp,
} from "../../store/index.js";
import { takersAmong } from "../crew/pool.js";
import { vacancyOf } from "../machines/members.js";
import { membersOfQueue } from "./members.js";
import { type Queue, openQueue } from "./queue.js";

export interface Family {
  readonly queues: ReadonlyMap<string, Queue>;
  readonly views: ReadonlyMap<string, QueueView>;
  readonly workers: ReadonlyMap<string, WorkerRow>;
  readonly seats: Awaited<ReturnType<typeof seatCounts>>;
}

/** Empty if there is no such queue. */
export async function readFamily(db: Database, queue: string, now: number): Promise<Family> {
  return surveyFamily(db, await familyOfQueue(db, queue), now);
}

/** Without `withValues`, no member has a measured characteristic. */
export async function surveyFamily(
  db: Database,
  rows: readonly QueueRow[],
  now: number,
  withValues = true,
): Promise<Family> {
  const queues = new Map(rows.map((row) => [row.name, openQueue(row, now)]));
  const members = new Map<Queue, QueueMember[]>();
  for (const queue of queues.values()) members.set(queue, await membersOfQueue(db, queue, queues));
  const all = [...members.values()].flat();
  const needsHost = all.some(({ worker }) => worker === undefined);
  // Any author can write such a queue, so it must not lead to a host that is kept for the queues that name it.
  const host = needsHost ? takersAmong(await workersUp(db)).find(({ role }) => role === "host")?.name : undefined;
  const names = [...new Set(all.flatMap(({ worker = host }) => worker ?? []))];
  const workers = new Map((await workersNamed(db, names)).map((row) => [row.name, row]));
  const readings = new Map(names.map((name): [string, ReadingRow[]] => [name, []]));
  for (const reading of withValues ? await readingsOf(db, names) : []) readings.get(reading.worker)?.push(reading);
  const seats = await seatCounts(db, [...new Set(all.map(({ name }) => name))]);

  const views = new Map<string, QueueView>();
  for (const [{ name, fence, bar, definition, row }, own] of members) {
    const candidates = own.map((member): Candidate => {
      const { worker = host } = member;
      const found = workers.get(worker ?? "");
      const measured = (readings.get(worker ?? "") ?? []).filter((each) => ["", member.name].includes(each.member));
      const values = characteristicsOf([member, definition], measured);
      return { ...member, worker, presence: found?.state ?? "unknown", load: loadOf(found), values };
    });
    const algorithm = isGeneric(definition) ? (definition.algorithm ?? "round-robin") : undefined;
    const vacancy = definition.managed && own.length === 0 ? await vacancyOf(db, name) : undefined;
    views.set(name, { name, fence, bar, algorithm, vacancy, turn: row.turn, members: candidates });
  }
  return { queues, views, workers, seats };
}

export function occupancyOf({ seats }: Family): Map<string, number> {
  const occupancy = new Map<string, number>();
  for (const { member, count } of seats) occupancy.set(member, (occupancy.get(member) ?? 0) + count);
  return occupancy;
}

function loadOf(worker: WorkerRow | undefined): number {
  const { cpu, memory } = JSON.parse(worker?.load ?? "{}") as { cpu?: number | null; memory?: number | null };
  return ((cpu ?? 0) + (memory ?? 0)) / 100;
}
