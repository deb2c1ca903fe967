// Fleets follow the queues' documents. One that is no longer asked for is retired, and stays until its machines are gone.
import type { QueueDefinition } from "../../scheduler/index.js";
import { type Database, addFleet, currentFleet, readFact, readFleet, updateFleet } from "../../store/index.js";
import { fleetIdOf, prefixFor } from "./names.js";

/** `definition` is undefined for a queue that was deleted. */
export async function followFleet(
  tx: Database,
  queue: string,
  definition: QueueDefinition | undefined,
  now: number,
): Promise<void> {
  const [before, managed] = [await currentFleet(tx, queue), definition?.managed];
  const id = managed && fleetIdOf(queue, managed);
  if (before && before.id !== id) await updateFleet(tx, before.id, { retired: 1, sweepAt: now });
  if (!managed || id === undefined) return;
  const written = managed.smart ? null : (managed.machines ?? 1);
  const requested = before?.written === written ? before.requested : null;
  const asked = { managed: JSON.stringify(managed), retired: 0, written, requested, failures: 0, retryAt: 0 };
  if (await readFleet(tx, id)) return updateFleet(tx, id, { ...asked, ...(before?.id !== id && { sweepAt: now }) });
  // The stored salt is the one thing that is this installation's own, and that a backup keeps.
  const prefix = prefixFor((await readFact(tx, "key")) ?? "", queue);
  await addFleet(tx, { ...asked, id, queue, prefix, pins: null, wanted: 0, cause: null, sweepAt: now });
}
