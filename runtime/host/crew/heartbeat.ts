// Each process that shares a database says every second that it is there, and looks for those that have stopped saying so.
// It counts another's silence only for as long as it could be heard itself, so an outage of the database condemns nobody.
import { setTimeout as sleep } from "node:timers/promises";
import type { Cluster, Pulse } from "../../store/index.js";

const BEAT_EVERY = 1000;

/** After this long, another process… */
export const SILENCE = {
  /** is given up if it has no connection; */
  gone: 3000,
  /** loses its turn at writing, for which all others wait; */
  stalled: 4000,
  /** is given up in any case. */
  lost: 10_000,
};

/** After this long without a beat of its own, a process must expect to have been given up. */
const LEASE = SILENCE.lost - 2 * BEAT_EVERY;

export interface Vitals {
  /** JSON, for its row. */
  readonly load: () => string;
  /** The others have given this process up. */
  readonly onUnseated: () => Promise<void>;
  /** It must not be waited for: it needs a turn at writing. */
  readonly onLost: (other: Pulse) => void;
  /** `failure` is unset when it beats again, after failures or after its lease had run out. */
  readonly onChange: (failure?: unknown) => void;
}

export class Heartbeat {
  readonly #cluster: Cluster;
  readonly #vitals: Vitals;
  readonly #stopping = new AbortController();
  readonly #done: Promise<void>;
  #lastBeat = performance.now();
  #steadySince = performance.now();
  #isFailing = false;

  constructor(cluster: Cluster, vitals: Vitals) {
    this.#cluster = cluster;
    this.#vitals = vitals;
    this.#done = this.#keepBeating();
  }

  get hasLease(): boolean {
    return performance.now() - this.#lastBeat < LEASE;
  }

  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#done;
  }

  async #keepBeating(): Promise<void> {
    const { signal } = this.#stopping;
    while (await sleep(BEAT_EVERY, true, { signal, ref: false }).catch(() => false)) {
      await this.#beat().catch((error: unknown) => {
        if (!this.#isFailing) this.#vitals.onChange(error);
        this.#isFailing = true;
      });
    }
  }

  async #beat(): Promise<void> {
    const sent = performance.now();
    if (!(await this.#cluster.beat(this.#vitals.load()))) return this.#vitals.onUnseated();
    const [now, wasOut] = [performance.now(), this.#isFailing || !this.hasLease];
    if (wasOut || now - this.#lastBeat >= SILENCE.stalled) this.#steadySince = now;
    [this.#lastBeat, this.#isFailing] = [sent, false];
    if (wasOut) this.#vitals.onChange();
    for (const other of await this.#cluster.pulses(SILENCE.gone)) {
      const silence = Math.min(other.silence, now - this.#steadySince);
      if (silence >= SILENCE.stalled) await this.#cluster.cutOff(other.session, "writing");
      if (silence >= (other.isConnected ? SILENCE.lost : SILENCE.gone)) this.#vitals.onLost(other);
    }
  }
}
