import { idOf } from "../../documents/index.js";
import { type Acknowledgement, type DeliveryChoice, type Incident, type Place, ROOT } from "../../protocol/index.js";
import { paragraphs } from "../../scheduler/index.js";
import {
  acknowledgeAlert,
  announce,
  digestMembers,
  hasLastingFailures,
  hastenDeliveries,
  listAlerts,
  listDeliveries,
  readIncident,
  recordEvent,
} from "../../store/index.js";
import type { Rights } from "../access/index.js";
import type { Channels } from "../channels/index.js";
import { Rejection, badValue } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { Follower } from "./follower.js";
import { Messenger } from "./messenger.js";
import { abandon } from "./outcomes.js";
import { NO_ALERT, Threads } from "./threads.js";
import { AlertViews } from "./views.js";

const DELIVERIES_A_COMMIT = 100;

/** Raises and delivers alerts, and carries out what operators ask of them. */
export class Alerts {
  readonly views: AlertViews;
  readonly messenger: Messenger;
  readonly #engine: Engine;
  readonly #follower: Follower;

  constructor(engine: Engine, channels: Channels) {
    this.#engine = engine;
    this.views = new AlertViews(engine.store);
    this.messenger = new Messenger(engine, channels);
    this.#follower = new Follower(engine, () => {
      this.messenger.wake();
      engine.wake();
    });
  }

  start(): void {
    this.#follower.start();
    this.messenger.wake();
  }

  async stop(): Promise<void> {
    await this.#follower.stop();
    await this.messenger.stop();
  }

  /** After a change to the documents, which may have mended a channel. */
  async follow(): Promise<void> {
    const { store, clock } = this.#engine;
    if (!(await store.read(hasLastingFailures))) return;
    await store.write((tx) => hastenDeliveries(tx, { lasting: 1 }, clock.now()));
    this.messenger.wake();
  }

  /** All or none. Gives those that were still open. */
  async acknowledge(rights: Rights, { ids, note }: Acknowledgement): Promise<number[]> {
    const { store, clock } = this.#engine;
    const rows = await store.read((db) => listAlerts(db, rights.scope, { ids }, ids.length));
    const unknown = ids.find((id) => !rows.some((row) => row.id === id));
    if (unknown !== undefined) throw new Rejection("missing", `There is no alert ${unknown}.`);
    const digests = rows.flatMap(({ id, kind }) => (kind === null ? id : []));
    const members = await store.read((db) => digestMembers(db, digests, undefined));
    if (members.some((member) => !rights.may("read", member)))
      throw new Rejection("forbidden", "A digest can be acknowledged only by one who may manage all that is in it.");
    for (const { kind, name } of [...rows, ...members])
      if (kind !== null) rights.require("manage", placeOf(kind, name));
    const change = { acknowledgedAt: clock.now(), acknowledgedBy: rights.name, note: note ?? null };
    return store.write(async (tx) => {
      const acknowledged = [];
      for (const { id, kind, name, type, runId } of rows.toReversed()) {
        if (!(await acknowledgeAlert(tx, id, change))) continue;
        const data = { alert: id, type, run: runId ?? undefined, note };
        await recordEvent(tx, {
          at: change.acknowledgedAt,
          type: "alert.acknowledged",
          subject: subjectOf(kind, name),
          actor: rights.name,
          data,
        });
        acknowledged.push(id);
      }
      return acknowledged;
    });
  }

  async endIncident(rights: Rights, id: number, status: "resolved" | "closed", note?: string): Promise<Incident> {
    const { store, clock } = this.#engine;
    const { kind, name } = await this.views.incident(rights, id);
    rights.require("manage", placeOf(kind, name));
    const at = clock.now();
    const text = paragraphs(`${status === "closed" ? "Closed" : "Resolved"} by ${rights.name}.`, note);
    const was = await store.write(async (tx) => {
      const incident = await readIncident(tx, id);
      const before = incident?.status;
      if (!incident || before === status || before === "closed") return before;
      await new Threads(tx, this.#engine, at).end(incident, status, { at, text }, NO_ALERT);
      announce(tx, "incidents");
      const data = { incident: id, note };
      await recordEvent(tx, {
        at,
        type: `incident.${status}`,
        subject: subjectOf(kind, name),
        actor: rights.name,
        data,
      });
      return before;
    });
    if (was === "closed" && status === "resolved") throw new Rejection("conflict", "The incident is closed.");
    this.messenger.wake();
    return this.views.incident(rights, id);
  }

  /** Tries pending messages now, or gives them up. Gives their number. */
  async handleDeliveries(rights: Rights, choice: DeliveryChoice, verb: "retried" | "abandoned"): Promise<number> {
    const { store, clock } = this.#engine;
    if ((choice.id === undefined) === (choice.channel === undefined))
      throw badValue("body", 'it needs either "channel" or "id"');
    const channel = choice.channel ?? (await this.views.delivery(rights, choice.id ?? 0)).channel;
    rights.require("manage", { kind: "channel", name: channel });
    let total = 0;
    // The newest first, so that none becomes due because the one before it is given up.
    for (let before: number | undefined; ;) {
      const filter = { ...choice, status: "pending", before } as const;
      const ids = (await store.read((db) => listDeliveries(db, rights.scope, filter, DELIVERIES_A_COMMIT))).map(
        ({ id }) => id,
      );
      if ((before = ids.at(-1)) === undefined) return total;
      total += await store.write(async (tx) => {
        const at = clock.now();
        const done = [];
        for (const id of ids)
          if (await (verb === "retried" ? hastenDeliveries(tx, { id }, at) : abandon(tx, id, at))) done.push(id);
        const event = { at, type: `delivery.${verb}`, subject: `channel/${channel}`, actor: rights.name };
        if (done.length > 0) await recordEvent(tx, { ...event, data: { deliveries: done } });
        return done.length;
      });
      this.messenger.wake();
    }
  }
}

function placeOf(kind: string, name: string | null): Place {
  return kind === "host" ? ROOT : { kind, name: name ?? "" };
}

function subjectOf(kind: string | null, name: string | null): string {
  return kind === null || kind === "host" ? "host" : idOf({ kind, name: name ?? "" });
}
