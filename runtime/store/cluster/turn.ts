// Writers take turns: each transaction holds one lock from its start to its commit, as on SQLite. So a write sees all
// earlier ones and no other comes between its reads, and ids that count up are committed in their order.
import { Kysely, PostgresDialect, type PostgresPool } from "kysely";
import type pg from "pg";
import { sendBlindBy } from "../prepared.js";
import type { Database } from "../tables.js";
import { type Config, openPool } from "./connection.js";

export const TURN_LOCK = 0x6a6f6274;
/** Others cut off a process that falls silent in its turn. This is for when there is no other. */
const LONGEST_PAUSE = "15s";

/** Statements that travel with those that begin and end the transaction. */
export interface Brackets {
  readonly opening?: { readonly sql: string; readonly check: (row: unknown) => Promise<void> };
  readonly closing: (tx: Database) => string;
}

export class Turns {
  readonly #pool: pg.Pool;
  readonly #writer: Database;
  /** The first fault of a statement that was not waited for. Those after it fail only because of it. */
  #unheard: Error | undefined;
  #client: pg.PoolClient | undefined;

  constructor(config: Config) {
    this.#pool = openPool({ ...config, pipeline: true }, 1);
    const query = (text: string, values: unknown[]): Promise<unknown> =>
      this.#client?.query(text, values) ?? Promise.reject(new Error("The transaction is over"));
    const inTurn = { connect: () => Promise.resolve({ query, release: () => undefined }) };
    this.#writer = new Kysely({ dialect: new PostgresDialect({ pool: inTurn as unknown as PostgresPool }) });
    sendBlindBy(this.#writer, (text, values) => {
      query(text, [...values]).catch((error: unknown) => (this.#unheard ??= error as Error));
    });
  }

  async take<T>(work: (tx: Database) => Promise<T>, { opening, closing }: Brackets): Promise<T> {
    const client = (this.#client = await this.#pool.connect());
    this.#unheard = undefined;
    let isBroken = false;
    try {
      const results = (await client.query(`
        begin isolation level read committed;
        set local idle_in_transaction_session_timeout = '${LONGEST_PAUSE}';
        select pg_advisory_xact_lock(${TURN_LOCK});
        ${opening?.sql ?? ""}`)) as unknown as pg.QueryResult[];
      await opening?.check(results.at(-1)?.rows[0]);
      const result = await work(this.#writer);
      await client.query(`${closing(this.#writer)} commit`);
      // After a fault, the server answers a commit by rolling back.
      this.#throwUnheard();
      return result;
    } catch (error) {
      await client.query("rollback").catch(() => (isBroken = true));
      this.#throwUnheard();
      throw error;
    } finally {
      this.#client = undefined;
      client.release(isBroken);
    }
  }

  #throwUnheard(): void {
    if (this.#unheard) throw this.#unheard;
  }

  close(): Promise<void> {
    return this.#pool.end();
  }
}
