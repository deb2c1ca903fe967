// Measures the dynamic characteristics of the members that this process serves. Without any, it has no timer.
import { paceOf } from "../../scheduler/index.js";
import {
  type Database,
  Outage,
  type ReadingRow,
  allQueues,
  readingsOf,
  removeReadings,
  writeReading,
} from "../../store/index.js";
import { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { surveyFamily } from "./family.js";
import { type Measurand, measure } from "./measurement.js";
import { reviewQueues } from "./review.js";

const MOST_AT_ONCE = 4;
/** After a turn that could not be taken: the host was paused, the worker full, or the database out. */
const AFTER_HINDRANCE = 2000;

interface Task {
  readonly measurand: Measurand;
  dueAt: number;
}

const keyOf = ({ member, queue, name }: Omit<Measurand, "definition">): string => JSON.stringify([member, queue, name]);

export class Surveyor {
  readonly #engine: Engine;
  readonly #alarm: Alarm;
  readonly #stopping = new AbortController();
  readonly #underWay = new Map<string, Promise<void>>();
  #tasks = new Map<string, Task>();
  #isStale = true;
  #stopListening: (() => void) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#alarm = new Alarm(engine, () => this.#step());
  }

  get underWay(): number {
    return this.#underWay.size;
  }

  start(): void {
    const { store, crew, clock } = this.#engine;
    const reconsider = (): void => {
      this.#isStale = true;
      this.#alarm.set(clock.now());
    };
    this.#stopListening = store.onNews("queues", reconsider);
    // A queue without a worker moves from host to host.
    crew.onChange(reconsider);
    reconsider();
  }

  async stop(): Promise<void> {
    this.#stopListening?.();
    this.#stopping.abort();
    await this.#alarm.stop();
    await Promise.all(this.#underWay.values());
  }

  async #step(): Promise<number | undefined> {
    const { clock } = this.#engine;
    if (this.#isStale) {
      this.#isStale = false;
      await this.#plan().catch((error: unknown) => {
        this.#isStale = true;
        throw error;
      });
    }
    const idle = [...this.#tasks].filter(([key]) => !this.#underWay.has(key));
    for (const [key, task] of idle.sort(([, a], [, b]) => a.dueAt - b.dueAt)) {
      if (this.#underWay.size === MOST_AT_ONCE) break;
      if (task.dueAt > clock.now()) return task.dueAt;
      const done = this.#take(task).finally(() => {
        this.#underWay.delete(key);
        this.#alarm.set(clock.now());
      });
      this.#underWay.set(key, done);
    }
    return undefined;
  }

  async #plan(): Promise<void> {
    const { store, crew, clock } = this.#engine;
    const wanted = await store.read((db) => measurandsOf(db, crew.name, clock.now()));
    const stored = await this.#stored();
    const known = new Set(stored.map(keyOf));
    this.#tasks = new Map(
      Array.from(wanted, ([key, measurand]) => {
        const task = this.#tasks.get(key);
        if (!task || JSON.stringify(task.measurand) !== JSON.stringify(measurand))
          return [key, { measurand, dueAt: 0 }];
        if (!known.has(key)) task.dueAt = 0;
        return [key, task];
      }),
    );
    const outdated = stored.filter((reading) => !wanted.has(keyOf(reading)));
    if (outdated.length === 0) return;
    await this.#commit(async (tx) => {
      for (const { worker, member, queue, name } of outdated) await removeReadings(tx, { worker, member, queue, name });
      return true;
    });
  }

  async #take(task: Task): Promise<void> {
    const { clock, mode, log } = this.#engine;
    let pause = paceOf(task.measurand.definition).every;
    try {
      if (mode.paused === undefined) await this.#measure(task);
      else pause = AFTER_HINDRANCE;
    } catch (error) {
      if (error instanceof Rejection || error instanceof Outage) pause = AFTER_HINDRANCE;
      else log.error(describeBug(error), "A characteristic could not be measured");
    }
    task.dueAt = clock.now() + pause;
  }

  async #measure(task: Task): Promise<void> {
    const { crew, clock } = this.#engine;
    const { signal } = this.#stopping;
    const { member, queue, name } = task.measurand;
    const { value, failure } = await measure(this.#engine, task.measurand, signal);
    const key = keyOf(task.measurand);
    const before = (await this.#stored()).find((reading) => keyOf(reading) === key);
    if (signal.aborted || this.#tasks.get(key) !== task || (before?.value === value && before.failure === failure))
      return;
    await this.#commit((tx) =>
      writeReading(tx, { worker: crew.name, member, queue, name, value, failure, measuredAt: clock.now() }),
    );
  }

  async #stored(): Promise<ReadingRow[]> {
    const { store, crew } = this.#engine;
    return (await store.read((db) => readingsOf(db, [crew.name]))).filter(({ queue }) => queue !== "");
  }

  /** `change` tells whether a value has changed, for which runs may be waiting. */
  async #commit(change: (tx: Database) => Promise<boolean>): Promise<void> {
    const { store, clock, wake } = this.#engine;
    if (await store.write(async (tx) => (await change(tx)) && reviewQueues(tx, clock.now()))) wake();
  }
}

/** A generic queue's command is not run for a member that declares the characteristic itself. */
async function measurandsOf(db: Database, worker: string, now: number): Promise<Map<string, Measurand>> {
  const { queues, views } = await surveyFamily(db, await allQueues(db), now, false);
  const found = new Map<string, Measurand>();
  for (const {
    name: queue,
    definition: { characteristics = {}, disabled },
  } of queues.values()) {
    for (const member of disabled ? [] : (views.get(queue)?.members ?? [])) {
      if (member.worker !== worker) continue;
      for (const [name, definition] of Object.entries(characteristics)) {
        const isOverridden = member.name !== queue && Object.hasOwn(member.characteristics ?? {}, name);
        if (typeof definition === "string" || isOverridden) continue;
        const measurand = { queue, name, member: member.name, definition };
        found.set(keyOf(measurand), measurand);
      }
    }
  }
  return found;
}
