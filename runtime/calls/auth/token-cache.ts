// Invariants:
// - There is at most one fetch at a time for a key. It runs in the name of the call that began it, and others wait.
// - If that call is aborted or runs out of time, a waiting call fetches in its place. Any other failure is shared
//   by those who waited for it, and then forgotten.
// - Whoever gets a fetch's result or failure first learns every secret that the fetch came across.
import { Refusal, formatDuration } from "../../definitions/index.js";
import { Outage } from "./failure.js";
import { conceal, type Errand } from "./scheme.js";
import { LONGEST_TIMER } from "../timer.js";

const CAPACITY = 1000;
const LONGEST_MARGIN = 60_000;

/** A credential, and the instant at which it stops working. */
export interface Lease<T> {
  readonly value: T;
  readonly expiresAt: number;
}

/** `previous` is the value that is being replaced. It is to use `errand`, and no other. */
export type Fetch<T> = (errand: Errand, previous: T | undefined) => Promise<Lease<T>>;

interface Held {
  readonly value: unknown;
  readonly secrets: ReadonlySet<string>;
  renewAt: number;
}

type Landing =
  | { readonly kind: "fetched"; readonly held: Held }
  | { readonly kind: "failed" | "abandoned"; readonly error: unknown; readonly secrets: ReadonlySet<string> };

/** Tokens and temporary credentials, shared by all the calls that are given this cache. */
export class TokenCache {
  /** The least recently used comes first. */
  readonly #held = new Map<string, Held>();
  readonly #flights = new Map<string, Promise<Landing>>();

  /** The value for `key`, which must tell apart everything that `fetch` depends on. */
  async obtain<T>(key: string, errand: Errand, fetch: Fetch<T>): Promise<T> {
    const { context } = errand;
    for (;;) {
      const held = this.#held.get(key);
      if (held) conceal(context, held.secrets);
      if (held && context.now() < held.renewAt) {
        this.#hold(key, held);
        return held.value as T;
      }
      const flight = this.#flights.get(key);
      const landing = await (flight ? whileWanted(flight, errand) : this.#launch(key, errand, fetch));
      conceal(context, landing.kind === "fetched" ? landing.held.secrets : landing.secrets);
      if (landing.kind === "fetched") return landing.held.value as T;
      if (landing.kind === "failed" || !flight) throw landing.error;
    }
  }

  /** A server has refused `value`. If another call has replaced it already, the newer one stays. */
  retire(key: string, value: unknown): void {
    const held = this.#held.get(key);
    if (held && held.value === value) held.renewAt = -Infinity;
  }

  #launch<T>(key: string, errand: Errand, fetch: Fetch<T>): Promise<Landing> {
    const flight = this.#fly(key, errand, fetch).finally(() => this.#flights.delete(key));
    this.#flights.set(key, flight);
    return flight;
  }

  async #fly<T>(key: string, errand: Errand, fetch: Fetch<T>): Promise<Landing> {
    const { context, deadline } = errand;
    const secrets = new Set<string>();
    const noting = {
      foundIn: (text: string) => context.secrets.foundIn(text),
      add(secret: string) {
        secrets.add(secret);
        context.secrets.add(secret);
      },
    };
    try {
      const previous = this.#held.get(key)?.value as T | undefined;
      const { value, expiresAt } = await fetch({ ...errand, context: { ...context, secrets: noting } }, previous);
      const margin = Math.min(LONGEST_MARGIN, (expiresAt - context.now()) / 5);
      const held = { value, secrets, renewAt: expiresAt - margin };
      this.#hold(key, held);
      return { kind: "fetched", held };
    } catch (error) {
      // A timer can fire just before the clock shows its instant.
      const gaveUp = context.signal.aborted || context.now() >= deadline - 10;
      return { kind: gaveUp ? "abandoned" : "failed", error, secrets };
    }
  }

  #hold(key: string, held: Held): void {
    this.#held.delete(key);
    this.#held.set(key, held);
    if (this.#held.size <= CAPACITY) return;
    const [oldest = key] = this.#held.keys();
    this.#held.delete(oldest);
  }
}

/** Waits for another call's fetch, but not past this call's own abort or deadline. */
function whileWanted(flight: Promise<Landing>, { call, context, deadline }: Errand): Promise<Landing> {
  const { signal } = context;
  return new Promise((resolve, reject) => {
    const settle = (outcome: Landing | Refusal): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", abort);
      if (outcome instanceof Refusal) reject(outcome);
      else resolve(outcome);
    };
    const abort = (): void => settle(new Outage("the call was aborted while it waited for credentials"));
    const expire = (): void =>
      settle(new Outage(`timed out after ${formatDuration(call.timeout)} without credentials`));
    const timer = setTimeout(expire, Math.min(Math.max(deadline - context.now(), 0), LONGEST_TIMER));
    signal.addEventListener("abort", abort);
    if (signal.aborted) abort();
    void flight.then(settle);
  });
}
