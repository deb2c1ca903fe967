// Processes coming and going, as the commits that store it. Whatever follows from that is in the same commit.
import {
  type Database,
  type WorkerRow,
  allWorkers,
  announce,
  endWaits,
  machineOf,
  markWorkerRemoved,
  recordEvent,
  releaseOrphans,
  removeReadings,
  sleepersOn,
  unfinishedRunsOn,
  updateWorker,
  wakeRun,
  writeReading,
  writeWorker,
} from "../../store/index.js";
import { openRow } from "../runs/record.js";
import { isBoundToMachine } from "../runs/stored.js";
import { reviewQueues } from "../queues/review.js";
import { topics } from "../scheduling/topics.js";
import type { Services } from "../services.js";

type Leaver = Parameters<typeof updateWorker>[1];

const REASONS = {
  joined: "It is up, and takes jobs.",
  stopped: "It was shut down. Its commands are found again if it comes back in time.",
  lost: "It fell silent without being shut down. Its commands may still be running, and are found again if it comes back in time.",
};

/** It takes the place of whoever had its name or its data folder; on SQLite, of everybody. */
export async function signIn(
  tx: Database,
  services: Services,
  newcomer: Omit<WorkerRow, "state" | "seniority" | "joinedAt" | "leftAt" | "removedAt">,
): Promise<void> {
  const known = await allWorkers(tx);
  const replaced = known.filter(
    ({ name, place }) => !services.store.cluster || name === newcomer.name || place === newcomer.place,
  );
  for (const { name, session } of replaced) await signOut(tx, services, { name, session }, "lost");
  await releaseOrphans(tx);
  const seniority = nextSeniority(known);
  await writeWorker(tx, {
    ...newcomer,
    state: "up",
    seniority,
    joinedAt: services.clock.now(),
    leftAt: null,
    removedAt: null,
  });
  await endWaits(tx, topics.workers);
  await noteMachine(tx, newcomer, services.clock.now());
  await tell(tx, services, newcomer.name, "joined");
  await reviewQueues(tx, services.clock.now());
}

export function nextSeniority(known: readonly WorkerRow[]): number {
  return known.reduce((most, row) => Math.max(most, row.seniority), 0) + 1;
}

/** What it measured in an earlier life no longer counts. */
async function noteMachine(tx: Database, row: Pick<WorkerRow, "name" | "facts">, measuredAt: number): Promise<void> {
  const common = { worker: row.name, member: "", queue: "", failure: null, measuredAt };
  await removeReadings(tx, { worker: row.name });
  for (const [name, fact] of Object.entries(machineOf(row)))
    await writeReading(tx, { ...common, name, value: String(fact) });
}

/** False if it has left already, or has been heard from since. Its runs become due. */
export async function signOut(
  tx: Database,
  services: Services,
  leaver: Leaver,
  state: "stopped" | "lost",
): Promise<boolean> {
  if (!(await updateWorker(tx, leaver, { state, leftAt: services.clock.now() }))) return false;
  await releaseOrphans(tx);
  await tell(tx, services, leaver.name, state);
  // The restart of a lone host is no news for its queues.
  if (!services.store.cluster) return true;
  // They give up their seats now, and not only at their next poll.
  for (const row of await sleepersOn(tx, leaver.name))
    if (!isBoundToMachine(openRow(row, services.vault).progress)) await wakeRun(tx, row.id);
  await reviewQueues(tx, services.clock.now());
  return true;
}

/** Of one that is not up. Gives the runs that have a command or files there: they become due, and end at their visit. */
export async function strikeOff(
  tx: Database,
  { clock, vault }: Services,
  name: string,
  actor?: string,
): Promise<string[]> {
  await markWorkerRemoved(tx, name, clock.now());
  const runs = (await unfinishedRunsOn(tx, name)).filter((row) => isBoundToMachine(openRow(row, vault).progress));
  for (const { id } of runs) await wakeRun(tx, id);
  announce(tx, "workers");
  const data = { name, interrupted: runs.length };
  await recordEvent(tx, { at: clock.now(), type: "worker.removed", subject: `worker/${name}`, actor, data });
  return runs.map(({ id }) => id);
}

async function tell(tx: Database, { store, clock }: Services, name: string, what: keyof typeof REASONS): Promise<void> {
  announce(tx, "workers");
  if (!store.cluster) return;
  const data = { name, reason: REASONS[what] };
  await recordEvent(tx, { at: clock.now(), type: `worker.${what}`, subject: `worker/${name}`, data });
}
