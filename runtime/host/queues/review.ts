// Holds the queues against what their events last told, so that each change is told once, whichever process finds it.
import type { QueueView } from "../../scheduler/index.js";
import { type Database, allQueues, announce, queuesWithLines, recordEvent, updateQueue } from "../../store/index.js";
import { surveyFamily } from "./family.js";
import { Lines } from "./lines.js";
import type { Queue } from "./queue.js";

/** Each is the end of the type of an event. */
export interface Phases {
  /** Only an execution queue has a worker. */
  readonly link?: "connected" | "disconnected";
  readonly work: "started" | "starting" | "stopped";
  readonly door: "opened" | "closed";
}

export function phasesOf({ standing }: Queue, { algorithm, members: [own] }: QueueView): Phases {
  const link = algorithm === undefined ? (own?.presence === "up" ? "connected" : "disconnected") : undefined;
  const work = standing.stopped ? "stopped" : link === "disconnected" ? "starting" : "started";
  return { link, work, door: standing.closed ? "closed" : "opened" };
}

/**
 * For the commit that changes a queue's members, their workers or their values. Runs that can now go become due, and the
 * others say anew what they wait for. If it gives true, the caller wakes the dispatcher after the commit.
 */
export async function reviewQueues(tx: Database, now: number): Promise<boolean> {
  const { queues, views } = await surveyFamily(tx, await allQueues(tx), now, false);
  for (const queue of queues.values()) await tellChanges(tx, queue, views.get(queue.name) as QueueView, now);
  const awaited = new Map((await queuesWithLines(tx)).map((name) => [queues.get(name)?.row.family ?? name, name]));
  let stirs = false;
  for (const name of awaited.values()) stirs = (await Lines.advance(tx, name, now)) || stirs;
  return stirs;
}

async function tellChanges(tx: Database, queue: Queue, view: QueueView, now: number): Promise<void> {
  const { name, row, standing } = queue;
  const phases = phasesOf(queue, view);
  const [told, { nextAt }] = [JSON.stringify(phases), standing];
  if (told === row.told && nextAt === row.nextAt) return;
  await updateQueue(tx, name, { told, nextAt });
  if (nextAt !== row.nextAt) announce(tx, "queue-windows");
  const before = JSON.parse(row.told ?? told) as Phases;
  const worker = phases.link && view.members[0]?.worker;
  for (const key of ["link", "work", "door"] as const) {
    const phase = phases[key];
    if (phase === undefined || phase === before[key]) continue;
    const by = (phase === "stopped" || phase === "closed" ? standing[phase]?.by : undefined) ?? undefined;
    await recordEvent(tx, { at: now, type: `queue.${phase}`, subject: `queue/${name}`, data: { name, worker, by } });
  }
}
