// graphile-worker carries runs between processes. Each process has a task name of its own, and a task says only "look at
// this run". The run's row says whose it is, so a task that comes twice or late does no harm.
import { EventEmitter } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import type { RunnerOptions, WorkerEvents, WorkerPool } from "graphile-worker";
import pg from "pg";
import { Refusal } from "../../definitions/index.js";
import type { Task } from "../remarks.js";
import { type Config, openPool } from "./connection.js";

const SCHEMA = "jobwright_tasks";
/** A task ends at once, and each further taker would ask the database too. */
const AT_ONCE = 1;
/** Notifications wake it. This is for those that were lost. */
const POLL_EVERY = 2000;
const AFTER_FAILURE = 1000;
const NOT_PERMITTED = "42501";
/** Each task uses up one of the 2^31 numbers that are meant for task names. After the last, no run could be handed over. */
const REUSE_NUMBERS = `do $$
  declare numbers regclass := pg_get_serial_sequence('${SCHEMA}._private_tasks', 'id');
  begin
    if not (select seqcycle from pg_sequence where seqrelid = numbers) then
      execute format('alter sequence %s cycle', numbers);
    end if;
  end $$`;

export interface Recipient {
  readonly name: string;
  readonly look: (runIds: readonly string[]) => void;
  /** It starts to take tasks, and may have missed some. `id` is what it locks them with. */
  readonly onStart: (id: string) => void;
}

/** One task for each recipient, as SQL for the commit that hands the runs over. */
export function postTasks(tasks: readonly Task[]): string {
  const byWorker = new Map<string, string[]>();
  for (const { worker, runId } of tasks) byWorker.set(worker, [...(byWorker.get(worker) ?? []), runId]);
  return Array.from(byWorker, ([worker, runs]) => {
    const [name, payload] = [taskOf(worker), JSON.stringify({ runs })].map((text) => pg.escapeLiteral(text));
    return `select null from ${SCHEMA}.add_job(${name}, ${payload});`;
  }).join("");
}

function taskOf(worker: string): string {
  return `run:${worker}`;
}

/**
 * The pool as graphile-worker gets it: a statement that fails gives no rows, and `onFault` hears of it. Given the error,
 * it would leave a rejection unhandled, keep that of its first statement for ever, or wait for minutes to try again.
 */
function shielded(pool: pg.Pool, onFault: () => void): pg.Pool {
  const query = (statement: pg.QueryConfig): Promise<unknown> =>
    pool.query(statement).catch(() => (onFault(), { rows: [] }));
  // Only its listener passes a callback, and only that needs a connection of its own.
  const connect = (listener?: Parameters<pg.Pool["connect"]>[0]): unknown =>
    listener ? pool.connect(listener) : Promise.resolve({ query, release: () => undefined });
  return { connect } as pg.Pool;
}

export class Carrier {
  readonly #pool: pg.Pool;
  #running: Promise<void> | undefined;
  #workers: WorkerPool | undefined;
  #stopping = new AbortController();

  constructor(config: Config) {
    this.#pool = openPool(config, 3);
  }

  /** Makes or upgrades its schema. A host that has always been alone needs none. Throws a Refusal. */
  async install(): Promise<void> {
    const { runMigrations } = await import("graphile-worker");
    try {
      await runMigrations(await this.#options());
      await this.#pool.query(REUSE_NUMBERS);
    } catch (error) {
      if (!(error instanceof pg.DatabaseError) || error.code !== NOT_PERMITTED) throw error;
      throw new Refusal(`cannot use the schema ${SCHEMA}, which several processes need: ${error.message}`, {
        fix: "Grant this role CREATE on the database, and give all hosts and workers the same role.",
      });
    }
  }

  /** Until it is stopped, whatever becomes of the database. Does nothing if it is receiving already. */
  receive(recipient: Recipient): void {
    this.#running ??= this.#keepReceiving(recipient);
  }

  /** Frees the tasks that a process had taken when it fell silent. */
  async unlock(id: string): Promise<void> {
    const { makeWorkerUtils } = await import("graphile-worker");
    const utilities = await makeWorkerUtils(await this.#options());
    await utilities.forceUnlockWorkers([id]).finally(() => void utilities.release());
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#endWorkers();
    await this.#running;
    [this.#running, this.#stopping] = [undefined, new AbortController()];
  }

  async close(): Promise<void> {
    await this.stop();
    await this.#pool.end();
  }

  async #keepReceiving(recipient: Recipient): Promise<void> {
    const { signal } = this.#stopping;
    do await this.#receiveUntilFault(recipient).catch(() => undefined);
    while (await sleep(AFTER_FAILURE, true, { signal }).catch(() => false));
  }

  async #receiveUntilFault({ name, look, onStart }: Recipient): Promise<void> {
    const { runTaskList } = await import("graphile-worker");
    const options = { ...(await this.#options()), events: new EventEmitter() as WorkerEvents };
    await this.#pool.query("select 1");
    if (this.#stopping.signal.aborted) return;
    const tasks = { [taskOf(name)]: (payload: unknown) => look((payload as { runs: string[] }).runs) };
    const end = (): void => this.#endWorkers();
    const workers = (this.#workers = runTaskList(options, tasks, shielded(this.#pool, end)));
    options.events.on("pool:listen:error", end);
    // A task may have been locked by a statement whose answer was lost.
    options.events.on("pool:listen:success", () => onStart(workers.id));
    await workers.promise.finally(() => (this.#workers = undefined));
  }

  #endWorkers(): void {
    Promise.resolve(this.#workers?.gracefulShutdown()).catch(() => undefined);
  }

  async #options(): Promise<RunnerOptions> {
    const { Logger } = await import("graphile-worker");
    return {
      pgPool: this.#pool,
      schema: SCHEMA,
      concurrency: AT_ONCE,
      pollInterval: POLL_EVERY,
      noHandleSignals: true,
      // Its only complaints are of outages, which the heartbeat reports.
      logger: new Logger(() => () => undefined),
    };
  }
}
