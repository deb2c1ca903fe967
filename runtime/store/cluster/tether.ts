// The connection that a process keeps open. It listens, beats, and holds the locks that keep other versions out.
// Only its statements have a time limit. So if it breaks without a word from the server, as in a failover, all others are
// dropped too: the system would let them hang for a quarter of an hour, while the process seemed to be well.
import pg from "pg";
import { Refusal } from "../../definitions/index.js";
import { type Config, connect } from "./connection.js";

/** A host of format version 9 or lower holds this alone. Later ones share it, and one for their version. */
export const HOST_LOCK = 0x6a6f6277;
const LOCK_NOT_AVAILABLE = "55P03";
/** A server that has vanished closes no connection. */
const LONGEST_QUERY = 8000;

export interface Ear {
  readonly channels: Set<string>;
  readonly hear: (channel: string, payload: string) => void;
  /** After a gap, in which notifications were lost. */
  readonly onReturn: () => void;
}

export class Tether {
  readonly #config: Config;
  readonly #version: number;
  readonly #ear: Ear;
  #client: Promise<pg.Client> | undefined;
  #hasConnected = false;
  #closed = false;

  constructor(config: Config, version: number, ear: Ear) {
    this.#config = { ...config, query_timeout: LONGEST_QUERY };
    this.#version = version;
    this.#ear = ear;
  }

  /** Connects first, if need be. What it writes does not wait for the disk. */
  async query<Row extends object>(text: string, values?: unknown[]): Promise<pg.QueryResult<Row>> {
    if (this.#closed) throw new Error("Connection closed");
    const opening = (this.#client ??= this.#open());
    try {
      return await (await opening).query<Row>(text, values);
    } catch (error) {
      if (this.#client === opening) this.#client = undefined;
      // After any other error it is broken already.
      if (error instanceof pg.DatabaseError) opening.then((client) => client.end()).catch(() => undefined);
      throw error;
    }
  }

  async listen(channel: string): Promise<void> {
    this.#ear.channels.add(channel);
    await this.query(`listen ${channel}`);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.#client?.then((client) => client.end()).catch(() => undefined);
  }

  async #open(): Promise<pg.Client> {
    const client = await connect({ ...this.#config, pipeline: true });
    client.on("notification", ({ channel, payload = "" }) => this.#ear.hear(channel, payload));
    try {
      await client.query(`
        set synchronous_commit = off;
        -- The server needs a moment to notice that a killed host has gone.
        set lock_timeout = 2000;
        select pg_advisory_lock_shared(${HOST_LOCK}), pg_advisory_lock_shared(${HOST_LOCK}, ${this.#version});
        ${Array.from(this.#ear.channels, (channel) => `listen ${channel};`).join("")}`);
    } catch (error) {
      await client.end();
      throw error instanceof pg.DatabaseError && error.code === LOCK_NOT_AVAILABLE ? earlierVersionRuns() : error;
    }
    client.once("error", (error) => error instanceof pg.DatabaseError || this.#config.dropAll());
    if (this.#hasConnected) this.#ear.onReturn();
    this.#hasConnected = true;
    return client;
  }
}

export function earlierVersionRuns(): Refusal {
  return new Refusal("an earlier version of Jobwright is using this database", {
    fix: "To upgrade, stop all its hosts and workers first.",
  });
}
