// A guess counts as failed from the moment that it arrives until it proves right, so guesses in parallel gain nothing.
// Other hosts know of it once it has proved wrong.
import { isIPv6 } from "node:net";
import type { Clock } from "../../runner/index.js";
import { type Store, addWrongGuess, wrongGuessesOf } from "../../store/index.js";
import { Rejection } from "../rejection.js";

const MINUTE = 60_000;

/** Limits the wrong passwords from one address. */
export class Throttle {
  readonly #limit: number;
  readonly #clock: Pick<Clock, "now">;
  readonly #shared: Store | undefined;
  /**
   * The times of each address's failures, with the address that guessed last at the end. An entry stays only if a
   * password was hashed for it within a minute, and hashes are made one at a time: that bounds the size.
   */
  readonly #failures = new Map<string, number[]>();

  constructor(limit: number, clock: Pick<Clock, "now">, store?: Store) {
    this.#limit = limit;
    this.#clock = clock;
    this.#shared = store?.cluster && store;
  }

  get size(): number {
    return this.#failures.size;
  }

  /** `isRight` is not asked past the limit. If it throws, the guess does not count. */
  async guess(address: string, isRight: () => Promise<boolean>): Promise<boolean> {
    const [source, now] = [sourceOf(address), this.#clock.now()];
    if (this.#shared) this.#refusePastLimit(await this.#shared.read((db) => wrongGuessesOf(db, source)), now);
    this.#count(source, now);
    let wrong = false;
    try {
      wrong = !(await isRight());
      if (wrong) await this.#shared?.write((tx) => addWrongGuess(tx, source, now, now - MINUTE));
      return !wrong;
    } finally {
      if (!wrong) this.#forgive(source, now);
    }
  }

  #count(source: string, now: number): void {
    for (const [other, times] of this.#failures) {
      if (recent(times, now).length > 0) break;
      this.#failures.delete(other);
    }
    const times = recent(this.#failures.get(source) ?? [], now);
    this.#refusePastLimit(times, now);
    this.#failures.delete(source);
    this.#failures.set(source, [...times, now]);
  }

  #refusePastLimit(failures: readonly number[], now: number): void {
    const times = recent(failures, now);
    if (times.length < this.#limit) return;
    const seconds = Math.ceil(((times[0] ?? now) + MINUTE - now) / 1000);
    const limit = `The limit of ${this.#limit} failed logins a minute from one address is reached.`;
    throw new Rejection("busy", `${limit} Try again in ${seconds} s.`, seconds);
  }

  #forgive(source: string, time: number): void {
    const times = this.#failures.get(source) ?? [];
    if (times.includes(time)) times.splice(times.indexOf(time), 1);
    if (times.length === 0) this.#failures.delete(source);
  }
}

/** A clock that was set back must lock nobody out for longer. */
function recent(times: readonly number[], now: number): number[] {
  return times.filter((time) => Math.abs(now - time) < MINUTE);
}

/** One machine can use any address of its IPv6 network, so the first 64 bits count as the address. */
function sourceOf(address: string): string {
  if (!isIPv6(address) || address.includes(".")) return address.replace(/^::ffff:/, "");
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  return [...head, ...Array<string>(8 - head.length - tail.length).fill("0"), ...tail].slice(0, 4).join(":");
}
