// Processes coming and going, as the commits that store it. Whatever follows from that is in the same commit.
import {
  type Database,
  type WorkerRow,
  allWorkers,
  announce,
  endWaits,
  recordEvent,
  releaseOrphans,
  updateWorker,
  writeWorker,
} from "../../store/index.js";
import { topics } from "../scheduling/topics.js";
import type { Services } from "../services.js";

type Leaver = Parameters<typeof updateWorker>[1];

/** It takes the place of whoever had its name or its data folder; on SQLite, of everybody. */
export async function signIn(
  tx: Database,
  services: Services,
  newcomer: Omit<WorkerRow, "state" | "seniority" | "joinedAt" | "leftAt">,
): Promise<void> {
  const known = await allWorkers(tx);
  const replaced = known.filter(
    ({ name, place }) => !services.store.cluster || name === newcomer.name || place === newcomer.place,
  );
  for (const { name, session } of replaced) await signOut(tx, services, { name, session }, "lost");
  await releaseOrphans(tx);
  const seniority = known.reduce((most, row) => Math.max(most, row.seniority), 0) + 1;
  await writeWorker(tx, { ...newcomer, state: "up", seniority, joinedAt: services.clock.now(), leftAt: null });
  await endWaits(tx, topics.workers);
  await tell(tx, services, newcomer.name, "joined");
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
  return true;
}

async function tell(tx: Database, { store, clock }: Services, name: string, what: string): Promise<void> {
  announce(tx, "workers");
  if (!store.cluster) return;
  await recordEvent(tx, { at: clock.now(), type: `worker.${what}`, subject: `worker/${name}`, data: { name } });
}
