// A machine's changes of state, each with its event. The caller then has the queue's lines dealt again.
import { type MachineState, type ManagedDefinition, backOff } from "../../scheduler/index.js";
import {
  type Database,
  type FleetRow,
  type MachineRow,
  addMachine,
  readFleet,
  recordEvent,
  updateFleet,
  updateMachine,
} from "../../store/index.js";

const AFTER_FAILURE = { first: 30_000, longest: 30 * 60_000 };

type Named = Pick<MachineRow, "name" | "queue">;

export function managedOf({ managed }: FleetRow): ManagedDefinition {
  return JSON.parse(managed) as ManagedDefinition;
}

export async function tell(
  tx: Database,
  { name, queue }: Named,
  what: string,
  at: number,
  { actor, cause }: { actor?: string; cause?: string } = {},
): Promise<void> {
  const data = { queue, machine: name, cause };
  await recordEvent(tx, { at, type: `machine.${what}`, subject: `queue/${queue}`, actor, data });
}

/** A `stray` is one that its provider has, and that was not known. */
export async function enrol(tx: Database, fleet: FleetRow, name: string, now: number, stray = false): Promise<void> {
  const row: MachineRow = {
    name,
    fleet: fleet.id,
    queue: fleet.queue,
    version: 1,
    state: stray ? "unclaimed" : "creating",
    since: now,
    createdAt: now,
    doomed: Number(stray),
    pins: stray ? fleet.pins : null,
    sentAt: stray ? now : null,
    seenAt: stray ? now : null,
    answeredAt: null,
    usedAt: 0,
    checkAt: now,
    failures: 0,
    refusal: null,
    cause: null,
    reference: null,
    address: null,
  };
  await addMachine(tx, row);
  await tell(tx, row, stray ? "strayed" : "creating", now);
}

export async function move(
  tx: Database,
  machine: MachineRow,
  state: MachineState,
  now: number,
  more: Partial<MachineRow> = {},
): Promise<void> {
  const fresh = { since: now, checkAt: now, answeredAt: null, failures: 0, refusal: null, cause: null };
  await updateMachine(tx, machine.name, { ...fresh, ...more, state, version: machine.version + 1 });
  await tell(tx, machine, state, now);
  if (state === "running" && machine.state !== "draining")
    await updateFleet(tx, machine.fleet, { failures: 0, retryAt: 0, cause: null });
}

/** Its queue waits before it tries another. Machines that fail together count as one failure. */
export async function fail(tx: Database, machine: MachineRow, cause: string, now: number): Promise<void> {
  const fleet = await readFleet(tx, machine.fleet);
  const failures = (fleet?.failures ?? 0) + 1;
  const retryAt = now + backOff(failures, AFTER_FAILURE.first, AFTER_FAILURE.longest);
  await updateFleet(tx, machine.fleet, {
    cause: `The machine "${machine.name}" was given up: ${cause}`,
    ...(now >= (fleet?.retryAt ?? 0) && { failures, retryAt }),
  });
  await tell(tx, machine, "failed", now, { cause });
}
