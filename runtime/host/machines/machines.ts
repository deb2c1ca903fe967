// The machines of managed queues, as people see and steer them.
import type { Fleet, ManagedMachine, Page } from "../../protocol/index.js";
import { toPage } from "../../protocol/index.js";
import { capacityOf } from "../../scheduler/index.js";
import {
  type Database,
  type FleetRow,
  type MachineRow,
  allFleets,
  allMachines,
  announce,
  currentFleet,
  machinesOf,
  readMachine,
  readWorker,
  recordEvent,
  removeMachine,
  seatCounts,
  updateFleet,
  updateMachine,
  workersNamed,
} from "../../store/index.js";
import type { Rights } from "../access/index.js";
import { strikeOff } from "../crew/roll.js";
import type { Principal } from "../principal.js";
import { Lines } from "../queues/lines.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { NEEDS_POSTGRES } from "./members.js";
import { managedOf, move, tell } from "./moves.js";
import { Reconciler } from "./reconciler.js";

const UNCLAIMED = "it can be another installation's, so it is left alone until its worker connects or you terminate it";

/** Each method throws a Rejection. */
export class Machines {
  readonly reconciler: Reconciler;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.reconciler = new Reconciler(engine);
  }

  list({ limit, after = "" }: { limit: number; after?: string }, rights: Rights): Promise<Page<ManagedMachine>> {
    const isShown = ({ name, state, queue }: MachineRow): boolean =>
      name > after && state !== "terminated" && rights.may("read", { kind: "queue", name: queue });
    return this.#engine.store.read(async (db) => {
      const rows = (await allMachines(db)).filter(isShown).slice(0, limit + 1);
      return toPage(await describe(db, rows), limit, ({ name }) => name);
    });
  }

  async ofQueue(queue: string): Promise<Fleet> {
    const { store, clock } = this.#engine;
    const fleet = await this.#fleetOf(queue);
    const managed = managedOf(fleet);
    const { limit, smart } = capacityOf(managed);
    const { written, retryAt } = fleet;
    const requested = written === null ? null : (fleet.requested ?? written);
    const disabled = (await this.#engine.catalog.disabled()).has(`queue/${queue}`);
    const cause = store.cluster ? fleet.cause : NEEDS_POSTGRES;
    return {
      queue,
      plugin: managed.plugin,
      connection: managed.connection ?? null,
      limit,
      requested,
      written,
      smart: smart ? { minimum: smart.minimum, maximum: smart.maximum } : null,
      wanted: disabled ? 0 : (requested ?? fleet.wanted),
      cause: cause && `${cause.replace(/\.$/, "")}.`,
      retryAt: retryAt > clock.now() ? instant(retryAt) : null,
      machines: await store.read(async (db) => describe(db, await machinesOf(db, queue))),
    };
  }

  async request(queue: string, requested: number | null, { name: actor }: Principal): Promise<Fleet> {
    const { store, clock } = this.#engine;
    await this.#fleetOf(queue);
    await store.write(async (tx) => {
      const fleet = await currentFleet(tx, queue);
      if (!fleet) throw notManaged(queue);
      if (fleet.written === null)
        throw new Rejection("conflict", `The queue "${queue}" is smart, so it works out its own number of machines.`);
      await updateFleet(tx, fleet.id, { requested, retryAt: 0 });
      const event = { type: "machine.requested", subject: `queue/${queue}`, actor, data: { queue, requested } };
      await recordEvent(tx, { at: clock.now(), ...event });
      announce(tx, "machines");
    });
    return this.ofQueue(queue);
  }

  terminate(name: string, rights: Rights): Promise<ManagedMachine> {
    const { store, clock } = this.#engine;
    return store.write(async (tx) => {
      const machine = await managedBy(tx, name, rights);
      await updateMachine(tx, name, { doomed: 1, checkAt: clock.now() });
      await tell(tx, machine, "dismissed", clock.now(), { actor: rights.name });
      if (machine.state === "unclaimed") await move(tx, machine, "draining", clock.now());
      announce(tx, "machines");
      return (await describe(tx, [(await readMachine(tx, name)) as MachineRow]))[0] as ManagedMachine;
    });
  }

  async forget(name: string, rights: Rights): Promise<void> {
    const engine = this.#engine;
    await engine.store.write(async (tx) => {
      const [machine, worker, now] = [
        await managedBy(tx, name, rights),
        await readWorker(tx, name),
        engine.clock.now(),
      ];
      if (worker?.state === "up")
        throw new Rejection("conflict", `The worker of the machine "${name}" is up, so it cannot be forgotten.`);
      if (machine.state !== "terminating" && machine.state !== "unclaimed" && engine.store.cluster)
        throw new Rejection("conflict", `The machine "${name}" is ${machine.state}. Have it terminated first.`);
      await removeMachine(tx, name);
      if (worker?.removedAt === null) await strikeOff(tx, engine, name);
      await tell(tx, machine, "forgotten", now, { actor: rights.name });
      await Lines.advance(tx, machine.queue, now);
      announce(tx, "machines");
    });
    engine.wake();
  }

  async #fleetOf(queue: string): Promise<FleetRow> {
    const { catalog, store } = this.#engine;
    await catalog.views.get({ kind: "queue", name: queue });
    const fleet = await store.read((db) => currentFleet(db, queue));
    if (!fleet) throw notManaged(queue);
    return fleet;
  }
}

function notManaged(queue: string): Rejection {
  return new Rejection("conflict", `The queue "${queue}" is not managed, so it has no machines.`);
}

async function managedBy(db: Database, name: string, rights: Rights): Promise<MachineRow> {
  const machine = /^[a-z0-9-]{1,64}$/.test(name) ? await readMachine(db, name) : undefined;
  const queue = { kind: "queue", name: machine?.queue ?? "" } as const;
  if (!machine || machine.state === "terminated" || !rights.may("read", queue))
    throw new Rejection("missing", "There is no such machine.");
  rights.require("manage", queue);
  return machine;
}

function instant(time: number): string {
  return new Date(time).toISOString();
}

async function describe(db: Database, machines: readonly MachineRow[]): Promise<ManagedMachine[]> {
  const names = machines.map(({ name }) => name);
  const fleets = new Map((await allFleets(db)).map((row) => [row.id, { ...row, managed: managedOf(row) }]));
  const [workers, seats] = [await workersNamed(db, names), await seatCounts(db, names)];
  return machines.flatMap(({ name, queue, state, since, createdAt, reference, address, cause, ...row }) => {
    const fleet = fleets.get(row.fleet);
    if (!fleet) return [];
    const end = state === "stopped" ? since + capacityOf(fleet.managed).retention : Infinity;
    return {
      name,
      queue,
      plugin: fleet.managed.plugin,
      state,
      since: instant(since),
      createdAt: instant(createdAt),
      connected: workers.some((worker) => worker.name === name && worker.state === "up"),
      jobs: seats.reduce((sum, { member, count }) => sum + (member === name ? count : 0), 0),
      outdated: state !== "unclaimed" && (fleet.retired === 1 || row.doomed === 1),
      reference,
      address,
      cause: cause ?? (state === "unclaimed" ? UNCLAIMED : null),
      terminatesAt: Number.isNaN(new Date(end).getTime()) ? null : instant(end),
    };
  });
}
