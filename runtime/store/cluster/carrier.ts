// graphile-worker carries runs between processes. Each process has a task name of its own, and a task says only "look at
// this run". The run's row says whose it is, so a task that comes twice or late does no harm.
import { EventEmitter } from "node:events";
import type { RunnerOptions, WorkerEvents, WorkerPool } from "graphile-worker";
import pg from "pg";
import type { Task } from "../remarks.js";
import { type Config, openPool } from "./connection.js";

const SCHEMA = "jobwright_tasks";
const AT_ONCE = 4;
/** Notifications wake it. This is for those that were lost. */
const POLL_EVERY = 2000;
const AFTER_FAILURE = 1000;

export interface Recipient {
  readonly name: string;
  readonly look: (runIds: readonly string[]) => void;
  /** It starts to take tasks, and may have missed some. `id` is what it locks them with. */
  readonly onStart: (id: string) => void;
}

/** One task for each recipient, as SQL for the commit that hands the runs over. */
export function postTasks(tasks: readonly Task[]): string {
  const byWorker = new Map<string, string[]>();
  for (const { worker, runId } of tasks) byWorker.get(worker)?.push(runId) ?? byWorker.set(worker, [runId]);
  return Array.from(byWorker, ([worker, runs]) => {
    const [name, payload] = [taskOf(worker), JSON.stringify({ runs })].map((text) => pg.escapeLiteral(text));
    return `select null from ${SCHEMA}.add_job(${name}, ${payload});`;
  }).join("");
}

function taskOf(worker: string): string {
  return `run:${worker}`;
}

export class Carrier {
  readonly #pool: pg.Pool;
  #running: Promise<void> | undefined;
  #workers: WorkerPool | undefined;
  #stopped = false;

  constructor(config: Config) {
    this.#pool = openPool(config, 3);
  }

  /** Makes or upgrades its schema. A host that has always been alone needs none. */
  async install(): Promise<void> {
    const { runMigrations } = await import("graphile-worker");
    await runMigrations(await this.#options());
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
    this.#stopped = true;
    await Promise.resolve(this.#workers?.gracefulShutdown()).catch(() => undefined);
    await this.#running;
    [this.#running, this.#stopped] = [undefined, false];
  }

  async close(): Promise<void> {
    await this.stop();
    await this.#pool.end();
  }

  async #keepReceiving({ name, look, onStart }: Recipient): Promise<void> {
    const { runTaskList } = await import("graphile-worker");
    const tasks = { [taskOf(name)]: (payload: unknown) => look((payload as { runs: string[] }).runs) };
    for (let options = await this.#options(); !this.#stopped; options = await this.#options()) {
      const events = new EventEmitter() as WorkerEvents;
      const workers = (this.#workers = runTaskList({ ...options, events }, tasks, this.#pool));
      // A task may have been locked for it by a statement whose answer was lost.
      events.on("pool:listen:success", () => onStart(workers.id));
      await workers.promise.catch(() => undefined);
      this.#workers = undefined;
      if (!(this.#stopped as boolean)) await new Promise((resolve) => setTimeout(resolve, AFTER_FAILURE));
    }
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
