// Decides about all machines of one queue. It looks first without a commit, since most looks change nothing; and then
// decides again within the commit, where no run can take a seat on a machine that is about to be powered down.
import {
  type FleetDecision,
  REMEMBERED_FOR,
  type Target,
  capacityOf,
  decideFleet,
  fixedTarget,
} from "../../scheduler/index.js";
import {
  type Database,
  type FleetRow,
  type MachineRow,
  currentFleet,
  everyMachineOf,
  readFact,
  readMachine,
  readQueue,
  removeMachine,
  updateFleet,
  updateMachine,
  workersNamed,
} from "../../store/index.js";
import { strikeOff } from "../crew/roll.js";
import { Lines } from "../queues/lines.js";
import { openQueue } from "../queues/queue.js";
import type { Engine } from "../runs/engine.js";
import { enrol, managedOf, move } from "./moves.js";
import { newName } from "./names.js";
import { runsBoundTo, seatsOn } from "./occupancy.js";

interface Plan extends FleetDecision {
  readonly fleet: FleetRow | undefined;
  readonly wanted: number;
  readonly machines: readonly MachineRow[];
  /** Those whose last job has just left. */
  readonly freed: readonly string[];
  /** Those that are terminated: with a worker that is still listed, and for long enough to be forgotten. */
  readonly listed: readonly string[];
  readonly expired: readonly string[];
}

/** `smart` is the target of a smart queue. Gives when to decide again. */
export async function steer(engine: Engine, queue: string, smart: Target | undefined): Promise<number> {
  const { store, clock, crew } = engine;
  const look = await store.read((db) => planFor(db, engine, queue, smart, clock.now()));
  const { moves, create, freed, listed, expired, fleet, wanted } = look;
  if (moves.size + create + freed.length + listed.length + expired.length === 0 && wanted === (fleet?.wanted ?? wanted))
    return look.nextAt;
  await store.write(async (tx) => {
    if (!crew.isOnDuty || (await readFact(tx, "paused")) !== undefined) return;
    const now = clock.now();
    await carryOut(tx, engine, await planFor(tx, engine, queue, smart, now), now);
    await Lines.advance(tx, queue, now);
  });
  engine.wake();
  return clock.now();
}

async function planFor(
  db: Database,
  { vault }: Engine,
  queue: string,
  smart: Target | undefined,
  now: number,
): Promise<Plan> {
  const [fleet, row, all] = [
    await currentFleet(db, queue),
    await readQueue(db, queue),
    await everyMachineOf(db, queue),
  ];
  const machines = all.filter(({ state }) => state !== "terminated");
  const names = all.map(({ name }) => name);
  const workers = new Map((await workersNamed(db, names)).map((worker) => [worker.name, worker]));
  const jobs = await seatsOn(db, queue, machines);
  const isInUse = fleet && row && !openQueue(row, now).definition.disabled;
  const target = !isInUse
    ? fixedTarget(0)
    : fleet.written === null
      ? smart
      : fixedTarget(fleet.requested ?? fleet.written);
  const rules = target && {
    target,
    retention: fleet ? capacityOf(managedOf(fleet)).retention : 0,
    retryAt: fleet?.retryAt ?? 0,
  };
  const members = machines.map((machine) => ({
    ...machine,
    isSent: machine.sentAt !== null,
    isLeaving: machine.doomed === 1 || machine.fleet !== fleet?.id,
    isConnected: workers.get(machine.name)?.state === "up",
    jobs: jobs.get(machine.name) ?? 0,
    usedAt: machine.usedAt ?? now,
  }));
  // Without rules, it has become smart since its target was asked for.
  const decide = (): FleetDecision =>
    rules ? decideFleet(members, rules, now) : { moves: new Map(), create: 0, nextAt: now };
  const { moves } = decide();
  for (const member of members.filter(({ name }) => /^(stopping|terminating)$/.test(moves.get(name) ?? "")))
    member.jobs += await runsBoundTo(db, vault, member.name);
  const gone = all.filter(({ state }) => state === "terminated");
  const isListed = (name: string): boolean =>
    workers.get(name)?.removedAt === null && workers.get(name)?.state !== "up";
  return {
    ...decide(),
    fleet,
    wanted: target?.up ?? 0,
    machines,
    freed: machines.filter(({ name, usedAt }) => usedAt === null && !jobs.get(name)).map(({ name }) => name),
    listed: gone.map(({ name }) => name).filter(isListed),
    // A look that is overdue, as after a long pause, comes first.
    expired: gone
      .filter(({ since, checkAt }) => since + REMEMBERED_FOR <= now && checkAt > now)
      .map(({ name }) => name),
  };
}

async function carryOut(tx: Database, engine: Engine, plan: Plan, now: number): Promise<void> {
  const { fleet, machines, moves, create, wanted } = plan;
  for (const name of plan.freed) await updateMachine(tx, name, { usedAt: now });
  for (const machine of machines) {
    const state = moves.get(machine.name);
    if (state) await move(tx, machine, state, now);
  }
  for (const name of plan.listed) await strikeOff(tx, engine, name);
  for (const name of plan.expired) await removeMachine(tx, name);
  if (!fleet) return;
  await updateFleet(tx, fleet.id, { wanted });
  for (let made = 0; made < create;) {
    const name = newName(fleet.prefix);
    if (await readMachine(tx, name)) continue;
    await enrol(tx, fleet, name, now);
    made++;
  }
}
