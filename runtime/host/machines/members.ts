// A managed queue's machines, as its members.
import type { Problem } from "../../definitions/index.js";
import type { PlannedChange } from "../../documents/index.js";
import type { MachineState, ManagedDefinition, QueueMember } from "../../scheduler/index.js";
import { type Database, currentFleet, machinesOf } from "../../store/index.js";

export const NEEDS_POSTGRES = "Managed queues need PostgreSQL, since no worker can join a host on SQLite";

/** For an apply on SQLite. */
export function warningsOfManaged(changes: readonly PlannedChange[]): Problem[] {
  return changes
    .filter(({ kind, next }) => kind === "queue" && next?.references.some((used) => used.kind === "plugin"))
    .map(({ name }) => ({
      severity: "warning",
      message: `the queue "${name}" will get no machines. ${NEEDS_POSTGRES}`,
      fix: "Move the installation to PostgreSQL.",
    }));
}

const BARS: Partial<Record<MachineState, string>> = {
  creating: "is starting",
  starting: "is starting",
  draining: "is being drained",
};

export async function machinesAsMembers(
  db: Database,
  queue: string,
  { limit = 1 }: ManagedDefinition,
): Promise<QueueMember[]> {
  const machines = (await machinesOf(db, queue)).filter(({ state }) => state === "running" || state in BARS);
  return machines.map(({ name, state, cause }) => {
    const bar = BARS[state];
    return { kind: "machine", name, worker: name, limit, fence: 0, bar: bar && cause ? `${bar} (${cause})` : bar };
  });
}

/** As it reads after "which", for a managed queue without members. */
export async function vacancyOf(db: Database, queue: string): Promise<string> {
  const cause = (await currentFleet(db, queue))?.cause;
  return `has no machine up${cause ? ` (${cause})` : ""}`;
}
