// Jobs without a queue are dealt out in turn, whatever they cost. A process that has run out of slots passes some on.
import { CLAIMED, workersUp } from "../../store/index.js";
import { Alarm } from "../alarm.js";
import { takersAmong } from "../crew/pool.js";
import type { Dispatcher } from "./dispatcher.js";
import type { Engine } from "./engine.js";
import { handedTo, limitedConnectionOf } from "./placement.js";
import type { Records } from "./records.js";
import { isBoundToMachine } from "./stored.js";

/** Two heartbeats, so that the others' loads show what they were given last. */
const LOOK_EVERY = 2000;

export class Overflow {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #dispatcher: Dispatcher;
  readonly #alarm: Alarm;

  constructor(engine: Engine, records: Records, dispatcher: Dispatcher) {
    this.#engine = engine;
    this.#records = records;
    this.#dispatcher = dispatcher;
    this.#alarm = new Alarm(engine, () => this.#share());
    const lookSoon = (): void => {
      if (engine.crew.roster.length > 1) this.#alarm.set(engine.clock.now() + LOOK_EVERY);
    };
    engine.crew.onChange(lookSoon);
    records.watchAll(({ row }) => row.status === "waiting" && row.wakeAt === CLAIMED && lookSoon());
  }

  stop(): Promise<void> {
    return this.#alarm.stop();
  }

  async #share(): Promise<number | undefined> {
    const { slots, store, crew, clock } = this.#engine;
    if (slots.waiting === 0 || crew.roster.length < 2) return undefined;
    for (const other of takersAmong(await store.read(workersUp))) {
      if (other.name === crew.name) continue;
      const load = crew.loadOf(other);
      const ids = (["commands", "requests"] as const).flatMap((kind) =>
        slots.crowdedOut(kind, load.limits[kind] - load[kind]),
      );
      await Promise.all(ids.map((id) => this.#pass(id, other.name)));
    }
    return clock.now() + LOOK_EVERY;
  }

  #pass(id: string, to: string): Promise<void> {
    const { slots } = this.#engine;
    return this.#records.use(id, async (record) => {
      if (record.row.queue !== null || (await limitedConnectionOf(this.#engine, record)) !== undefined) return;
      await record.transact(async (tx, run) => {
        const isUp = (await workersUp(tx)).some(({ name }) => name === to);
        const isIdle = slots.isInLine(id) && run.row.wakeAt === CLAIMED && !this.#dispatcher.isDriving(record);
        return isUp && isIdle && !isBoundToMachine(run.progress) ? handedTo(to) : undefined;
      });
      if (record.isElsewhere) slots.leaveLine(id);
    });
  }
}
