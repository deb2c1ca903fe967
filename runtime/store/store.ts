// Group commit: the writes that arrive in one turn of the event loop, or during a commit, share one transaction and so
// one fsync. If it fails, each is tried alone. So a write can run twice, and must change nothing but the database.
import type { Cluster, Dialect, Driver, Hearer } from "./driver.js";
import { type NewsListener, Newsstand, type Topic } from "./news.js";
import { Outage } from "./outage.js";
import { type Remark, currentRemark, keepLedger, newLedger } from "./remarks.js";
import type { Database } from "./tables.js";

export type Work<T> = (db: Database) => Promise<T>;

interface Write {
  readonly work: Work<unknown>;
  readonly remark: Remark | undefined;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

// Bounds the time for which SQLite holds up the event loop.
const LARGEST_GROUP = 200;

export class Store {
  readonly dialect: Dialect;
  /** Set if other processes can use the database too. */
  readonly cluster: Cluster | undefined;
  readonly #news = new Newsstand();
  readonly #foreignListeners = new Set<Hearer["commit"]>();
  readonly #driver: Driver;
  readonly #queue: Write[] = [];
  readonly #listeners = new Set<() => void>();
  #committing: Promise<void> | undefined;
  /** Set if the last write met one. */
  outage: Outage | undefined;
  /** Counts the commits that may have stored an event with an actor. */
  commitsWithDeeds = 0;

  constructor(driver: Driver) {
    this.#driver = driver;
    this.dialect = driver.dialect;
    this.cluster = driver.cluster;
    if (!this.cluster) return;
    this.cluster.hearer = {
      news: (topics) => this.#news.spread(topics),
      commit: (runs) => {
        for (const listener of this.#foreignListeners) listener(runs);
        for (const listener of this.#listeners) listener();
      },
    };
  }

  read<T>(work: Work<T>): Promise<T> {
    return work(this.#driver.reader).catch((error: unknown) => Promise.reject(this.#explain(error)));
  }

  snapshot<T>(work: Work<T>): Promise<T> {
    return this.#driver.snapshot(work);
  }

  /** Resolves once all of `work` is on disk. If it throws, none of it is. */
  write<T>(work: Work<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#queue.push({ work, remark: currentRemark(), resolve: resolve as Write["resolve"], reject });
      this.#committing ??= this.#commitQueue();
    });
  }

  /** Also those of other processes, on a host. This and the next two give the function that stops the listening. */
  onCommit(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  onForeignCommit(listener: Hearer["commit"]): () => void {
    this.#foreignListeners.add(listener);
    return () => this.#foreignListeners.delete(listener);
  }

  /** `listener` has heard before the write that announces the topic resolves, and before another process next writes. */
  onNews(topic: Topic, listener: NewsListener): () => void {
    return this.#news.on(topic, listener);
  }

  /** Resolves once this process has heard all that was announced before the call. */
  catchUp(): Promise<void> {
    return this.read(async () => this.cluster?.catchUp());
  }

  async close(): Promise<void> {
    while (this.#committing) await this.#committing;
    await this.#driver.close();
  }

  async #commitQueue(): Promise<void> {
    while (this.#queue.length > 0) {
      await new Promise(setImmediate);
      await this.#commit(this.#queue.splice(0, LARGEST_GROUP));
      for (const listener of this.#listeners) listener();
    }
    this.#committing = undefined;
  }

  async #commit(group: readonly Write[]): Promise<void> {
    const ledger = newLedger();
    // Also after a failure: a commit whose answer was lost may have gone through.
    const spread = (): Promise<void> => this.#news.spread(ledger.topics).catch(() => undefined);
    try {
      const results = await this.#driver.transaction(async (tx) => {
        const each = [];
        keepLedger(tx, ledger);
        for (const { work, remark } of group) {
          ledger.remark = remark;
          each.push(await work(tx));
        }
        return each;
      });
      this.outage = undefined;
      if (ledger.topics.size > 0) await spread();
      group.forEach(({ resolve }, index) => resolve(results[index]));
    } catch (thrown) {
      const error = this.#explain(thrown);
      if (error instanceof Outage) this.outage = error;
      if (error instanceof Outage && ledger.topics.size > 0) await spread();
      if (group.length === 1 || (error instanceof Outage && !error.full)) for (const { reject } of group) reject(error);
      else for (const write of group) await this.#commit([write]);
    }
    if (ledger.hasDeeds) this.commitsWithDeeds++;
  }

  #explain(error: unknown): Error {
    const outage = this.#driver.outageOf(error);
    return outage ? new Outage(outage === "full", error) : (error as Error);
  }
}
