// What a commit tells those who keep a copy of some rows, or sleep until they change: in this process and in all others.
import { ledgerOf } from "./remarks.js";
import type { Database } from "./tables.js";

export type Topic = "documents" | "access" | "pause" | "queues" | "queue-windows" | "workers" | DutyTopic;

/** For the host on duty, and between those who run errands. */
type DutyTopic =
  | "allocation"
  | "timetable"
  | "incidents"
  | "notices"
  | "links"
  | "machines"
  | "pruned"
  | "errands"
  | "answers";

/** It may read, and whoever catches up waits for that. It must not wait for a write. */
export type NewsListener = () => Promise<void> | void;

/** In the commit that makes the change. */
export function announce(tx: Database, topic: Topic): void {
  ledgerOf(tx).topics.add(topic);
}

/** Asks the process that holds a run to look at it. The task is stored with the commit. */
export function handOver(tx: Database, worker: string, runId: string): void {
  ledgerOf(tx).tasks.push({ worker, runId });
}

export class Newsstand {
  readonly #listeners = new Map<string, Set<NewsListener>>();
  /** Those that have yet to hear of a change, because they could not read. */
  readonly #behind = new Set<NewsListener>();
  #hearing: Promise<void> | undefined;

  on(topic: Topic, listener: NewsListener): () => void {
    const listeners = this.#listeners.get(topic) ?? new Set();
    this.#listeners.set(topic, listeners.add(listener));
    return () => {
      listeners.delete(listener);
      this.#behind.delete(listener);
    };
  }

  /** Resolves once every listener has heard all news so far. One that fails hears again the next time. */
  async spread(topics: Iterable<string>): Promise<void> {
    for (const topic of topics) for (const listener of this.#listeners.get(topic) ?? []) this.#behind.add(listener);
    while (this.#hearing ?? this.#behind.size > 0)
      await (this.#hearing ??= this.#tell().finally(() => (this.#hearing = undefined)));
  }

  async #tell(): Promise<void> {
    const listeners = [...this.#behind];
    this.#behind.clear();
    const outcomes = await Promise.allSettled(listeners.map(async (listener) => listener()));
    const failed = listeners.filter((_, index) => outcomes[index]?.status === "rejected");
    for (const listener of failed) this.#behind.add(listener);
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  }
}
