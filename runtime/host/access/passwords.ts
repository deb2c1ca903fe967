// scrypt runs in Node's thread pool, which files, DNS and gzip need too. So only one hash is made at a time, and only
// so many guesses may wait for their turn.
import { randomBytes, scrypt, timingSafeEqual } from "node:crypto";
import { Rejection } from "../rejection.js";

export interface PasswordCost {
  readonly N: number;
  readonly r: number;
  readonly p: number;
}

/** 32 MB. Each hash keeps the cost that it was made with, so this can rise. */
const COST: PasswordCost = { N: 2 ** 15, r: 8, p: 3 };
const MOST_WAITING = 32;

export class Passwords {
  readonly #cost: PasswordCost;
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(cost = COST) {
    this.#cost = cost;
  }

  async hash(password: string): Promise<string> {
    const { N, r, p } = this.#cost;
    const salt = randomBytes(16).toString("base64url");
    const key = await this.#derive(password, salt, this.#cost);
    return ["scrypt", N, r, p, salt, key.toString("base64url")].join("$");
  }

  /** Takes as long without a stored hash as with one. */
  async matches(password: string, stored: string | null | undefined): Promise<boolean> {
    if (this.#waiting >= MOST_WAITING) {
      throw new Rejection("busy", `The limit of ${MOST_WAITING} logins that wait to be checked is reached.`, 5);
    }
    const [, N, r, p, salt = "", key = ""] = stored?.split("$") ?? [];
    const derived = await this.#derive(
      password,
      salt,
      stored ? { N: Number(N), r: Number(r), p: Number(p) } : this.#cost,
    );
    const expected = Buffer.from(key, "base64url");
    return expected.length === derived.length && timingSafeEqual(expected, derived);
  }

  #derive(password: string, salt: string, cost: PasswordCost): Promise<Buffer> {
    const options = { ...cost, maxmem: 256 * cost.N * cost.r };
    const derive = (): Promise<Buffer> =>
      new Promise((resolve, reject) => {
        // Keyboards differ in how they compose an accented letter.
        scrypt(password.normalize("NFKC"), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
      });
    this.#waiting++;
    const derived = this.#last.then(derive).finally(() => this.#waiting--);
    this.#last = derived.catch(() => undefined);
    return derived;
  }
}
