// A callback is stored in the commit that ends its run, and is sent until its receiver answers with 2xx. A crash can
// make it arrive twice, with the same webhook-id, but never not at all.
import { setMaxListeners } from "node:events";
import type { Transport } from "../../calls/index.js";
import { Secrets } from "../../expressions/index.js";
import { type CallbackRow, pendingCallbacks, updateCallback } from "../../store/index.js";
import { Alarm } from "../alarm.js";
import type { Services } from "../services.js";
import { callbackId, signedRequest } from "./message.js";

const AT_ONCE = 64;
const TIMEOUT = 15_000;
const RETRY = { first: 500, longest: 3_600_000, for: 3 * 86_400_000 };
const GONE = 410;

export class Courier {
  readonly #services: Services;
  readonly #transport: Transport;
  readonly #alarm: Alarm;
  readonly #stop = new AbortController();
  readonly #sending = new Map<string, Promise<void>>();
  /** Tries that have ended since the rows were last read, and whose rows as read may be out of date. */
  #ended: string[] = [];
  readonly tries = { delivered: 0, failed: 0 };

  constructor(services: Services, transport: Transport) {
    this.#services = services;
    this.#transport = transport;
    this.#alarm = new Alarm(services, () => this.#sendDue());
    setMaxListeners(0, this.#stop.signal);
  }

  wake(): void {
    this.#alarm.set(this.#services.clock.now());
  }

  async stop(): Promise<void> {
    await this.#alarm.stop();
    this.#stop.abort();
    await Promise.all(this.#sending.values());
  }

  async #sendDue(): Promise<number | undefined> {
    const { store, clock } = this.#services;
    for (const id of this.#ended.splice(0)) this.#sending.delete(id);
    for (const row of await store.read((db) => pendingCallbacks(db, AT_ONCE + 1))) {
      const [id, dueAt] = [callbackId(row), row.dueAt ?? Infinity];
      if (this.#sending.has(id)) continue;
      if (dueAt > clock.now()) return dueAt;
      if (this.#sending.size >= AT_ONCE) break;
      const done = (pause: number): void => {
        this.#ended.push(id);
        this.#alarm.set(clock.now() + pause);
      };
      this.#sending.set(
        id,
        this.#deliver(row).then(
          () => done(0),
          () => done(RETRY.first),
        ),
      );
    }
    return undefined;
  }

  async #deliver(row: CallbackRow): Promise<void> {
    const { store, clock, vault, settings, log } = this.#services;
    const { url, headers, body, since } = signedRequest(row, clock.now(), vault);
    const { env, folder, limits } = settings;
    const [transport, signal] = [this.#transport, this.#stop.signal];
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
    else if (signal.aborted) return;

    const status = outcome.kind === "response" ? outcome.status : 0;
    const [now, tries, delivered] = [clock.now(), row.tries + 1, status >= 200 && status < 300];
    const failure = delivered ? null : outcome.kind === "error" ? outcome.message : `HTTP status ${status}`;
    const goesOn = !delivered && status !== GONE && now - since < RETRY.for;
    const dueAt = goesOn ? now + Math.min(RETRY.first * 2 ** row.tries, RETRY.longest) : null;
    await store.write((tx) =>
      updateCallback(tx, { ...row, tries, failure, dueAt, deliveredAt: delivered ? now : null }),
    );
    this.tries[delivered ? "delivered" : "failed"]++;
    if (!delivered)
      log.warn({ run: row.runId, tries, failure }, goesOn ? "A callback failed" : "A callback was given up");
  }
}
