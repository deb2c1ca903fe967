// On the host on duty, brings the machines of managed queues in step with what is asked for. All that it knows is in rows.
import { type Target, capacityOf, targetOf } from "../../scheduler/index.js";
import {
  type FleetRow,
  type MachineRow,
  Outage,
  allFleets,
  allMachines,
  readFact,
  removeSpentFleet,
  updateFleet,
} from "../../store/index.js";
import { describeBug } from "../bug.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { Lines } from "../queues/lines.js";
import type { Engine } from "../runs/engine.js";
import { NEEDS_POSTGRES } from "./members.js";
import { managedOf } from "./moves.js";
import { Outlook } from "./outlook.js";
import { Provider } from "./provider.js";
import { steer } from "./steer.js";
import { sweep } from "./sweep.js";
import { tend } from "./tend.js";

const MOST_AT_ONCE = 25;
/** However busy the runs are, it looks at them no more often than this. */
const REST = 1000;

export class Reconciler {
  readonly #engine: Engine;
  readonly #provider: Provider;
  readonly #alarm: DutyAlarm;
  /** By the name of a machine, or the id of a fleet. */
  readonly #errands = new Map<string, Promise<void>>();
  /** Those whose errand met a fault of ours, or of the database, with when they may go on. */
  readonly #resting = new Map<string, number>();
  readonly #stopListening: (() => void)[] = [];
  #outlook: Outlook;
  #watchedSince: number | undefined;
  /** A run's commit can change what is to be done. */
  #followsRuns = false;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#provider = new Provider(engine);
    this.#outlook = new Outlook(engine);
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#pass(isNewTerm));
  }

  get underWay(): number {
    return this.#errands.size;
  }

  start(): void {
    const { store, clock } = this.#engine;
    const wake = (): void => this.#alarm.set(clock.now());
    this.#stopListening.push(
      ...(["queues", "machines", "pause"] as const).map((topic) => store.onNews(topic, wake)),
      store.onNews("documents", () => {
        this.#outlook = new Outlook(this.#engine);
        if (this.#followsRuns) wake();
      }),
      store.onCommit(() => this.#followsRuns && this.#alarm.set(clock.now() + REST)),
    );
    wake();
  }

  /** An action that is under way is broken off. The next host finds out what came of it. */
  async stop(): Promise<void> {
    for (const stop of this.#stopListening) stop();
    this.#provider.stop();
    await this.#alarm.stop();
    await Promise.all(this.#errands.values());
  }

  async #pass(isNewTerm: boolean): Promise<number | undefined> {
    const { store, clock } = this.#engine;
    const fleets = await store.read(allFleets);
    this.#followsRuns = false;
    if (isNewTerm) this.#watchedSince = undefined;
    if (fleets.length === 0 || (await this.#noteDatabase(fleets))) return undefined;
    if ((await store.read((db) => readFact(db, "paused"))) !== undefined) return (this.#watchedSince = undefined);
    if (!this.#provider.mayAct) return clock.now() + REST;
    this.#watchedSince ??= clock.now();

    this.#followsRuns = true;
    let next = Infinity;
    for (const queue of new Set(fleets.map((fleet) => fleet.queue))) {
      const current = fleets.find((fleet) => fleet.queue === queue && fleet.retired === 0);
      next = Math.min(next, await steer(this.#engine, queue, current && (await this.#smartTarget(current))));
    }
    // The row of one whose errand ends meanwhile is out of date.
    const busy = new Set(this.#errands.keys());
    const [machines, fresh] = [await store.read(allMachines), await store.read(allFleets)];
    this.#followsRuns =
      fresh.some(({ retired, written }) => retired === 0 && written === null) ||
      machines.some(({ state }) => state === "draining");
    next = Math.min(next, this.#sendErrands(fresh, machines, busy, this.#watchedSince));
    const isSpent = ({ id, sweepAt }: FleetRow): boolean =>
      sweepAt === null && machines.every(({ fleet }) => fleet !== id);
    for (const { id } of fresh.filter(isSpent)) await store.write((tx) => removeSpentFleet(tx, id));
    return next === Infinity ? undefined : next;
  }

  /** Tells whether it is one that cannot have machines. */
  async #noteDatabase(fleets: readonly FleetRow[]): Promise<boolean> {
    const { store, clock } = this.#engine;
    const isAlone = !store.cluster;
    for (const { id, queue } of fleets.filter(({ cause }) => isAlone !== (cause === NEEDS_POSTGRES))) {
      await store.write(async (tx) => {
        await updateFleet(tx, id, { cause: isAlone ? NEEDS_POSTGRES : null });
        await Lines.advance(tx, queue, clock.now());
      });
    }
    return isAlone;
  }

  async #smartTarget(fleet: FleetRow): Promise<Target | undefined> {
    const capacity = capacityOf(managedOf(fleet));
    if (!capacity.smart) return undefined;
    const { until, ...workload } = await this.#outlook.of(fleet.queue, capacity.smart, capacity.limit);
    const target = targetOf(capacity, workload, this.#engine.clock.now());
    return { ...target, holdsUntil: Math.min(target.holdsUntil, until) };
  }

  /** Gives when the next is due. */
  #sendErrands(
    fleets: readonly FleetRow[],
    machines: readonly MachineRow[],
    busy: ReadonlySet<string>,
    watchedSince: number,
  ): number {
    const [engine, provider] = [this.#engine, this.#provider];
    const errands = fleets.flatMap((fleet) => [
      { key: fleet.id, at: fleet.sweepAt ?? Infinity, run: () => sweep(engine, provider, fleet) },
      ...machines
        .filter((machine) => machine.fleet === fleet.id)
        .map((machine) => ({
          key: machine.name,
          at: machine.checkAt,
          run: () => tend(engine, provider, { machine, fleet, watchedSince }),
        })),
    ]);
    let next = Infinity;
    for (const { key, at, run } of errands.filter((each) => !busy.has(each.key)).sort((a, b) => a.at - b.at)) {
      const due = Math.max(at, this.#resting.get(key) ?? 0);
      if (due > engine.clock.now()) next = Math.min(next, due);
      else if (this.#errands.size < MOST_AT_ONCE) this.#errands.set(key, this.#run(key, run));
    }
    return next;
  }

  async #run(key: string, errand: () => Promise<void>): Promise<void> {
    const { clock, log, wake } = this.#engine;
    this.#resting.delete(key);
    try {
      await errand();
    } catch (error) {
      if (!(error instanceof Outage))
        log.error({ about: key, ...describeBug(error) }, "A machine cannot be looked after");
      this.#resting.set(key, clock.now() + (error instanceof Outage ? REST : 60 * REST));
    }
    this.#errands.delete(key);
    wake();
    this.#alarm.set(clock.now());
  }
}
