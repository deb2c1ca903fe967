// Sends the deliveries that are due. Each channel has a few tries of its own under way, so none waits for another.
// A crash between a try and its commit makes a message arrive twice, with the same id, but never not at all.
import { setMaxListeners } from "node:events";
import { paragraphs } from "../../scheduler/index.js";
import {
  type DeliveryRow,
  Outage,
  type Work,
  channelsOwed,
  moveDelivery,
  nextDeliveries,
  readIncident,
} from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import type { Channels, Message, SendResult } from "../channels/index.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { letFinish, reserve } from "../crew/sending.js";
import { despiteOutages } from "../outages.js";
import type { Engine } from "../runs/engine.js";
import { enclose } from "./attachments.js";
import { openLetter } from "./letter.js";
import { abandon, storeTry } from "./outcomes.js";

const AT_ONCE = 4;
const AFTER_FAILURE = 5000;

export class Messenger {
  readonly #engine: Engine;
  readonly #channels: Channels;
  readonly #alarm: Alarm;
  readonly #stop = new AbortController();
  readonly #sending = new Map<number, { readonly row: DeliveryRow; readonly done: Promise<void> }>();
  /** Tries that have ended since the rows were last read, and whose rows as read may be out of date. */
  readonly #ended: number[] = [];

  constructor(engine: Engine, channels: Channels) {
    this.#engine = engine;
    this.#channels = channels;
    this.#alarm = new DutyAlarm(engine, () => this.#sendDue());
    setMaxListeners(0, this.#stop.signal);
  }

  get underWay(): number {
    return this.#sending.size;
  }

  wake(): void {
    this.#alarm.set(this.#engine.clock.now());
  }

  async stop(): Promise<void> {
    await this.#alarm.stop();
    const tries = Array.from(this.#sending.values(), ({ done }) => done);
    await letFinish(this.#engine, tries);
    this.#stop.abort();
    await Promise.all(tries);
  }

  async #sendDue(): Promise<number> {
    const { store, clock } = this.#engine;
    for (const id of this.#ended.splice(0)) this.#sending.delete(id);
    let next = Infinity;
    for (const channel of await store.read(channelsOwed)) {
      const going = Array.from(this.#sending.values(), ({ row }) => row).filter((row) => row.channel === channel);
      // The end of any try wakes it.
      for (const row of going.length < AT_ONCE
        ? await store.read((db) => nextDeliveries(db, channel, AT_ONCE + 1))
        : []) {
        if (going.length >= AT_ONCE) break;
        if (going.some(({ id, thread }) => id === row.id || (thread !== null && thread === row.thread))) continue;
        const dueAt = row.dueAt ?? Infinity;
        if (dueAt > clock.now()) next = Math.min(next, dueAt);
        else if (going.push(row)) this.#sending.set(row.id, { row, done: this.#attend(row) });
      }
    }
    return next;
  }

  async #attend(row: DeliveryRow): Promise<void> {
    const { clock, log } = this.#engine;
    let pause = 0;
    try {
      await this.#deliver(row);
    } catch (error) {
      if (!(error instanceof Outage)) log.error(describeBug(error), "The try of a message cannot be stored");
      pause = AFTER_FAILURE;
    }
    this.#ended.push(row.id);
    this.#alarm.set(clock.now() + pause);
  }

  async #deliver(row: DeliveryRow): Promise<void> {
    const { clock, log } = this.#engine;
    const incident = await this.#threadOf(row);
    if (incident === "unopened")
      return this.#store((tx) => abandon(tx, row.id, clock.now(), "its incident was never opened on the other side"));
    const result = await this.#try(row, incident).catch((error: unknown): SendResult => {
      if (error instanceof Outage) throw error;
      log.error(describeBug(error), "A message met an error of the host's own");
      return { sent: false, cause: "the host met an error of its own. Its log has the details", lasting: false };
    });
    if (!result || (!result.sent && this.#stop.signal.aborted)) return;
    await this.#store((tx) => storeTry(tx, row, result, clock.now()));
    if (!result.sent)
      log.warn({ channel: row.channel, delivery: row.id, cause: result.cause }, "A message was not delivered");
  }

  /** Undefined if it is left to another host. */
  async #try(row: DeliveryRow, incident: Message["incident"]): Promise<SendResult | undefined> {
    const { signal } = this.#stop;
    const { enclosures, ...letter } = openLetter(this.#engine.vault, row.message);
    const { attachments, remarks = [] } = enclosures ? await enclose(this.#engine, enclosures, signal) : {};
    const message = { ...letter, text: paragraphs(letter.text, ...remarks), attachments, incident };
    const reservation = await reserve(this.#engine, row.dueAt ?? 0, (tx, from, to) => moveDelivery(tx, row, from, to));
    if (!reservation) return undefined;
    const result = await this.#channels.send(row.channel, message, signal);
    if (!result.sent && signal.aborted) await reservation.giveBack();
    return result;
  }

  /** By what has really arrived, since an earlier message may have been given up. */
  async #threadOf({ incidentId, action }: DeliveryRow): Promise<Message["incident"] | "unopened"> {
    if (incidentId === null || action === null) return undefined;
    const incident = await this.#engine.store.read((db) => readIncident(db, incidentId));
    if (!incident) return "unopened";
    const { key, reference, delivered } = incident;
    if (delivered === null) return action === "open" || action === "recur" ? { action: "open", key } : "unopened";
    return { action, key, reference: reference ?? undefined, wasResolved: delivered === "resolved" };
  }

  /** While the database is out, it is the write that is tried again, and not the delivery. */
  async #store(work: Work<unknown>): Promise<void> {
    const { store, clock } = this.#engine;
    await despiteOutages(
      clock,
      () => store.write(work),
      (outage) => {
        if (this.#stop.signal.aborted) throw outage;
      },
    );
  }
}
