// A callback is stored in the commit that ends its run, and is sent until its receiver answers with 2xx. A crash can
// make it arrive twice, with the same webhook-id, but never not at all.
import { setMaxListeners } from "node:events";
import type { Transport } from "../../calls/index.js";
import { Secrets } from "../../expressions/index.js";
import { type CallbackRow, Outage, moveCallback, pendingCallbacks, updateCallback } from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import { DutyAlarm, type Staff } from "../crew/duty-alarm.js";
import { letFinish, reserve } from "../crew/sending.js";
import { despiteOutages } from "../outages.js";
import { callbackId, signedRequest } from "./message.js";

/** In all, and to one origin. */
const AT_ONCE = { all: 256, each: 16 };
const SLOW = 1000;
const TIMEOUT = 15_000;
const RETRY = { first: 500, longest: 3_600_000, for: 3 * 86_400_000 };
const GONE = 410;

export class Courier {
  readonly #services: Staff;
  readonly #transport: Transport;
  readonly #alarm: Alarm;
  readonly #stop = new AbortController();
  readonly #sending = new Map<string, { origin: string; since: number; done: Promise<void> }>();
  /** Tries that have ended since the rows were last read, and whose rows as read may be out of date. */
  #ended: string[] = [];
  readonly tries = { delivered: 0, failed: 0 };

  constructor(services: Staff, transport: Transport) {
    this.#services = services;
    this.#transport = transport;
    this.#alarm = new DutyAlarm(services, () => this.#sendDue());
    setMaxListeners(0, this.#stop.signal);
  }

  wake(): void {
    this.#alarm.set(this.#services.clock.now());
  }

  async stop(): Promise<void> {
    await this.#alarm.stop();
    const tries = Array.from(this.#sending.values(), ({ done }) => done);
    await letFinish(this.#services, tries);
    this.#stop.abort();
    await Promise.all(tries);
  }

  async #sendDue(): Promise<number | undefined> {
    const { store, clock, vault } = this.#services;
    for (const id of this.#ended.splice(0)) this.#sending.delete(id);
    const putOff: CallbackRow[] = [];
    let next: number | undefined;
    for (const row of await store.read((db) => pendingCallbacks(db, this.#sending.size + 2 * AT_ONCE.each))) {
      const [id, dueAt, now] = [callbackId(row), row.dueAt ?? Infinity, clock.now()];
      if (this.#sending.has(id)) continue;
      if (dueAt > now || this.#sending.size >= AT_ONCE.all) {
        next = Math.min(next ?? Infinity, dueAt > now ? dueAt : now + SLOW);
        break;
      }
      const request = signedRequest(row, now, vault);
      const { origin } = new URL(request.url);
      const ahead = [...this.#sending.values()].filter((each) => each.origin === origin);
      if (ahead.length < AT_ONCE.each) this.#sending.set(id, { origin, since: now, done: this.#send(row, request) });
      // Those of a receiver that does not answer go to the back, where they hide no other's.
      else if (ahead.every(({ since }) => now - since > SLOW)) putOff.push(row);
      next = now + SLOW / 4;
    }
    const later = clock.now() + TIMEOUT;
    await Promise.all(putOff.map((row) => store.write((tx) => moveCallback(tx, row, row.dueAt ?? 0, later))));
    return putOff.length > 0 ? clock.now() : next;
  }

  async #send(row: CallbackRow, request: ReturnType<typeof signedRequest>): Promise<void> {
    const { clock, log } = this.#services;
    let pause = 0;
    try {
      await this.#deliver(row, request);
    } catch (error) {
      if (!(error instanceof Outage)) log.error(describeBug(error), "A callback met an error of the host's own");
      pause = TIMEOUT;
    }
    this.#ended.push(callbackId(row));
    this.#alarm.set(clock.now() + pause);
  }

  /** While the database is out, it is the write that is tried again, and not the delivery. */
  #store(row: CallbackRow): Promise<void> {
    const { store, clock } = this.#services;
    const write = (): Promise<void> => store.write((tx) => updateCallback(tx, row));
    return despiteOutages(clock, write, (outage) => {
      if (this.#stop.signal.aborted) throw outage;
    });
  }

  async #deliver(row: CallbackRow, { url, headers, body, since }: ReturnType<typeof signedRequest>): Promise<void> {
    const { clock, settings, log } = this.#services;
    const { env, folder, limits } = settings;
    const [transport, signal] = [this.#transport, this.#stop.signal];
    const reservation = await reserve(this.#services, row.dueAt ?? 0, (tx, from, to) =>
      moveCallback(tx, row, from, to),
    );
    if (!reservation) return;
    const outcome = await transport(
      {
        method: "POST",
        url,
        headers,
        body: { kind: "text", text: body },
        use: "none",
        timeout: TIMEOUT,
        deadline: clock.now() + TIMEOUT,
      },
      { transport, now: clock.now, env, folder, pluginFolder: folder, limits, secrets: new Secrets(), signal },
    );
    if (outcome.kind === "response") outcome.body.dispose();
    else if (signal.aborted) return reservation.giveBack();

    const status = outcome.kind === "response" ? outcome.status : 0;
    const [now, tries, delivered] = [clock.now(), row.tries + 1, status >= 200 && status < 300];
    const failure = delivered ? null : outcome.kind === "error" ? outcome.message : `HTTP status ${status}`;
    const goesOn = !delivered && status !== GONE && now - since < RETRY.for;
    const dueAt = goesOn ? now + Math.min(RETRY.first * 2 ** row.tries, RETRY.longest) : null;
    await this.#store({ ...row, tries, failure, dueAt, deliveredAt: delivered ? now : null });
    this.tries[delivered ? "delivered" : "failed"]++;
    if (!delivered)
      log.warn({ run: row.runId, tries, failure }, goesOn ? "A callback failed" : "A callback was given up");
  }
}
