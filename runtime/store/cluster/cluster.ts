// What a process needs to share a PostgreSQL database with others: turns at writing, news, a pulse and a carrier.
import { sql } from "kysely";
import pg from "pg";
import type { Cluster, Hearer, Pulse } from "../driver.js";
import { keepLedger, ledgerOf, newLedger } from "../remarks.js";
import { Unseated } from "../outage.js";
import type { Database } from "../tables.js";
import { Carrier, postTasks } from "./carrier.js";
import { type Config, applicationName } from "./connection.js";
import { HOST_LOCK, Tether, earlierVersionRuns } from "./tether.js";
import { type Brackets, Turns } from "./turn.js";

const [NEWS, COMMITS] = ["jobwright_news", "jobwright_commits"];
/** A notification holds 8,000 bytes. */
const RUNS_A_NOTIFICATION = 200;
const EDITIONS = "(select json_object_agg(topic, number) from editions) as editions";
/** Silence is measured by the database's clock alone. */
const NOW = "(extract(epoch from clock_timestamp()) * 1000)::bigint";

type Editions = Readonly<Record<string, number>> | null;

interface Standing {
  readonly editions: Editions;
  readonly isSeated: boolean;
  readonly hasCompany: boolean;
}

export class PostgresCluster implements Cluster {
  readonly session: string;
  readonly carrier: Carrier;
  hearer: Hearer | undefined;
  isSeated = false;
  readonly #reader: pg.Pool;
  readonly #tether: Tether;
  readonly #turns: Turns;
  /** How often each topic has been announced, as far as this process has heard. */
  readonly #editions = new Map<string, number>();
  #nextLook: Promise<void> | undefined;

  constructor(config: Config, session: string, version: number, reader: pg.Pool) {
    this.session = session;
    this.carrier = new Carrier(config);
    this.#reader = reader;
    this.#turns = new Turns(config);
    this.#tether = new Tether(config, version, {
      channels: new Set([NEWS]),
      hear: (channel, payload) => this.#hear(channel, payload),
      onReturn: () => this.hearer?.commit(undefined),
    });
  }

  async connect(): Promise<void> {
    await this.#tether.query("select 1");
  }

  async transaction<T>(work: (tx: Database) => Promise<T>, isFenced = this.isSeated): Promise<T> {
    let hasCompany = true;
    const opening: Brackets["opening"] = {
      sql: `select ${EDITIONS}, coalesce(bool_or(session = '${this.session}'), false) as "isSeated",
        count(*) > 1 as "hasCompany" from workers where state = 'up'`,
      check: async (row) => {
        const standing = row as Standing;
        if (!standing.isSeated) throw new Unseated();
        ({ hasCompany } = standing);
        await this.#spread(standing.editions);
      },
    };
    const withLedger = (tx: Database): Promise<T> => (keepLedger(tx, newLedger()), work(tx));
    return this.#turns.take(withLedger, {
      opening: isFenced ? opening : undefined,
      closing: (tx) => this.#closing(tx, hasCompany),
    });
  }

  async requireAloneAt(tx: Database, version: number): Promise<void> {
    const attempt = sql<{ isFree: boolean }>`select pg_try_advisory_xact_lock(${HOST_LOCK}, ${version}) as "isFree"`;
    if (!(await attempt.execute(tx)).rows[0]?.isFree) throw earlierVersionRuns();
  }

  hearCommits(): Promise<void> {
    return this.#tether.listen(COMMITS);
  }

  /** Those who ask in one turn of the event loop share a query. */
  catchUp(): Promise<void> {
    return (this.#nextLook ??= new Promise(setImmediate).then(async () => {
      this.#nextLook = undefined;
      const { rows } = await this.#reader.query<Standing>({ name: "editions", text: `select ${EDITIONS}` });
      await this.#spread(rows[0]?.editions ?? null);
    }));
  }

  async beat(load: string): Promise<boolean> {
    const { rows } = await this.#tether.query<Standing>(
      `update workers set "seenAt" = ${NOW}, load = $2 where session = $1 and state = 'up' returning ${EDITIONS}`,
      [this.session, load],
    );
    this.#spread(rows[0]?.editions ?? null).catch(() => undefined);
    return rows.length > 0;
  }

  async pulses(silentFor: number): Promise<Pulse[]> {
    const { rows } = await this.#tether.query<Pulse>(
      `select name, session, place, "seenAt", ${NOW} - "seenAt" as silence,
         exists (select from pg_stat_activity where application_name = $3 || session) as "isConnected"
       from workers where state = 'up' and session <> $1 and ${NOW} - "seenAt" >= $2`,
      [this.session, silentFor, applicationName("")],
    );
    return rows;
  }

  async now(): Promise<number> {
    return (await this.#tether.query<{ now: number }>(`select ${NOW} as now`)).rows[0]?.now ?? 0;
  }

  async cutOff(session: string, which: "writing" | "all"): Promise<void> {
    // It takes the role of the other process, or pg_signal_backend. Without, the server's own time limit has to do.
    await this.#tether.query(
      `select pg_terminate_backend(pid) from pg_stat_activity
       where application_name = $1 and ($2 or xact_start is not null)
         and (pg_has_role(usesysid, 'usage') or pg_has_role('pg_signal_backend', 'usage'))`,
      [applicationName(session), which === "all"],
    );
  }

  async close(): Promise<void> {
    await Promise.all([this.carrier.close(), this.#turns.close()]);
    await this.#tether.close();
  }

  #closing(tx: Database, hasCompany: boolean): string {
    const { topics, runs, tasks } = ledgerOf(tx);
    const notify = (channel: string, words: readonly string[]): string =>
      `notify ${channel}, ${pg.escapeLiteral([this.session, ...words].join(" "))};`;
    const statements = Array.from(
      topics,
      (topic) =>
        `insert into editions values ('${topic}', 1) on conflict (topic) do update set number = editions.number + 1;`,
    );
    if (topics.size > 0) statements.push(notify(NEWS, []));
    const ids = [...runs];
    for (let at = 0; hasCompany && (at === 0 || at < ids.length); at += RUNS_A_NOTIFICATION)
      statements.push(notify(COMMITS, ids.slice(at, at + RUNS_A_NOTIFICATION)));
    return statements.join("") + postTasks(tasks);
  }

  #hear(channel: string, payload: string): void {
    const [from, ...runs] = payload.split(" ");
    if (from === this.session) return;
    if (channel === COMMITS) this.hearer?.commit(runs);
    // If this fails, the next beat brings the news.
    else if (this.isSeated) this.catchUp().catch(() => undefined);
  }

  async #spread(editions: Editions): Promise<void> {
    const news = Object.entries(editions ?? {}).filter(([topic, number]) => number > (this.#editions.get(topic) ?? 0));
    for (const [topic, number] of news) this.#editions.set(topic, number);
    await this.hearer?.news(news.map(([topic]) => topic));
  }
}
