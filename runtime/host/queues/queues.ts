// Shows the queues, carries out operators' orders, and keeps the times of the daily windows.
import { isDeepStrictEqual } from "node:util";
import { faultInName } from "../../documents/index.js";
import type { QueueAction, QueueStatus, QueueSummary } from "../../protocol/index.js";
import { type ShutterOrders, lifting } from "../../scheduler/index.js";
import {
  type Database,
  NO_COUNTS,
  allQueues,
  nextQueueWindow,
  queueNames,
  readQueue,
  recordEvent,
  updateQueue,
} from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { missing } from "../catalog/precondition.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { dayRulesOf } from "../crew/site.js";
import type { Engine } from "../runs/engine.js";
import { readFamily, surveyFamily } from "./family.js";
import { type Queue, openQueue } from "./queue.js";
import { reviewQueues } from "./review.js";
import { statusOf, summariesOf } from "./status.js";

export class Queues {
  readonly #engine: Engine;
  readonly #alarm: DutyAlarm;
  #stopListening: (() => void) | undefined;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#keepWindows(isNewTerm));
  }

  start(): void {
    const { store, clock } = this.#engine;
    this.#stopListening = store.onNews("queue-windows", () => this.#alarm.set(clock.now()));
    this.#alarm.set(clock.now());
  }

  stop(): Promise<void> {
    this.#stopListening?.();
    return this.#alarm.stop();
  }

  list(page: { after?: string; limit: number }, { scope }: Rights): Promise<QueueSummary[]> {
    const { store, clock } = this.#engine;
    return store.read(async (db) => {
      const names = await queueNames(db, { ...page, scope });
      return summariesOf(db, await surveyFamily(db, await allQueues(db), clock.now(), false), names);
    });
  }

  /** Throws a Rejection. */
  async status(name: string, rights: Rights): Promise<QueueStatus> {
    const { store, clock } = this.#engine;
    if (faultInName(name)) throw missing({ kind: "queue", name });
    return store.read((db) => statusOf(db, name, rights, clock.now()));
  }

  /** Repeating one does no harm. Throws a Rejection. */
  async act(name: string, action: QueueAction, actor: string): Promise<QueueSummary> {
    const { store, clock, wake } = this.#engine;
    const work = async (tx: Database): Promise<QueueSummary[]> => {
      const [row, now] = [await readQueue(tx, name), clock.now()];
      if (row) await carryOut(tx, openQueue(row, now), action, actor, now);
      return summariesOf(tx, await readFamily(tx, name, now), [name]);
    };
    const [summary] = faultInName(name) ? [] : await store.write(work).finally(wake);
    if (!summary) throw missing({ kind: "queue", name });
    return summary;
  }

  async #keepWindows(isNewTerm: boolean): Promise<number | undefined> {
    const { store, clock, wake } = this.#engine;
    // The host may have been started with another zone.
    const isDoubtful = isNewTerm && (await store.read((db) => queueNames(db, { limit: 1 }))).length > 0;
    const next = await store.read(nextQueueWindow);
    if (!isDoubtful && (next === undefined || next > clock.now())) return next;
    const { zone } = await dayRulesOf(this.#engine);
    const work = async (tx: Database): Promise<void> => {
      for (const row of await allQueues(tx))
        if (row.zone !== zone && !openQueue(row, clock.now()).definition.zone)
          await updateQueue(tx, row.name, { zone });
      await reviewQueues(tx, clock.now());
    };
    await store.write(work).finally(wake);
    return store.read(nextQueueWindow);
  }
}

async function carryOut(tx: Database, queue: Queue, action: QueueAction, actor: string, now: number): Promise<void> {
  const { name } = queue;
  const deed = { at: now, subject: `queue/${name}`, actor, data: { name } };
  if (action === "reset") {
    await updateQueue(tx, name, { ...NO_COUNTS, countedSince: now });
    return recordEvent(tx, { ...deed, type: "queue.counters-reset" });
  }
  const orders = ordersAfter(queue, action, actor, now);
  if (isDeepStrictEqual(orders, queue.orders)) return;
  await updateQueue(tx, name, { orders: JSON.stringify(orders) });
  await recordEvent(tx, { ...deed, type: `queue.${action}-requested` });
  await reviewQueues(tx, now);
}

function ordersAfter(queue: Queue, action: Exclude<QueueAction, "reset">, by: string, now: number): ShutterOrders {
  const { orders, standing, definition, row } = queue;
  const shutter = action === "start" || action === "stop" ? "stopped" : "closed";
  const shut = standing[shutter];
  if (action === "stop" || action === "close") return shut?.by ? orders : { ...orders, [shutter]: { by } };
  return shut ? { ...orders, [shutter]: lifting(definition, shutter, row.zone, now) } : orders;
}
