import { readRun } from "../../store/index.js";
import { despiteOutages } from "../outages.js";
import type { RunData } from "./change.js";
import { noSuchRun } from "./no-such-run.js";
import { RunRecord, Superseded, type Watcher } from "./record.js";
import type { Registrar } from "./write-change.js";

interface Entry {
  users: number;
  readonly record: Promise<RunRecord>;
}

/** The runs that are in memory. One stays there only while it is in use. */
export class Records {
  readonly #services: Registrar;
  readonly #open = new Map<string, Entry>();
  readonly #watchers = new Map<string, Set<Watcher>>();
  readonly #ofAll = new Set<Watcher>();

  constructor(services: Registrar) {
    this.#services = services;
  }

  /**
   * Throws a Rejection if there is no such run. `fresh` is its row, if that was stored just now.
   * If the record is superseded meanwhile, `action` begins again with a new one.
   */
  async use<T>(id: string, action: (record: RunRecord) => Promise<T>, fresh?: RunData): Promise<T> {
    const known = this.#open.get(id);
    const entry = known ?? { users: 0, record: this.#load(id, fresh) };
    const forget = (): unknown => this.#open.get(id) === entry && this.#open.delete(id);
    this.#open.set(id, entry);
    entry.users++;
    try {
      const record = await entry.record;
      if (known) await record.refresh();
      if (!record.isSuperseded) return await action(record);
    } catch (error) {
      if (!(error instanceof Superseded)) throw error;
    } finally {
      if (--entry.users === 0) forget();
    }
    forget();
    return this.use(id, action);
  }

  /** Another process has changed these runs, or without ids, perhaps any. Those who use or watch one hear of it. */
  notice(ids: Iterable<string> = new Set([...this.#open.keys(), ...this.#watchers.keys()])): void {
    const show = (record: RunRecord): Promise<void> => {
      for (const watcher of this.#watchers.get(record.id) ?? []) watcher(record, {}, record.progress);
      return Promise.resolve();
    };
    // Nobody tells it a second time, and the change may be an abort.
    for (const id of ids)
      if (this.#open.has(id) || this.#watchers.has(id))
        despiteOutages(this.#services.clock, () => this.use(id, show)).catch(() => undefined);
  }

  /** Its record, if it is in memory. */
  peek(id: string): Promise<RunRecord> | undefined {
    return this.#open.get(id)?.record;
  }

  /** `watcher` hears of each commit to the run, until the function that this gives is called. */
  watch(id: string, watcher: Watcher): () => void {
    const watchers = this.#watchers.get(id) ?? new Set();
    this.#watchers.set(id, watchers.add(watcher));
    return () => {
      if (watchers.delete(watcher) && watchers.size === 0) this.#watchers.delete(id);
    };
  }

  watchAll(watcher: Watcher): void {
    this.#ofAll.add(watcher);
  }

  async #load(id: string, fresh?: RunData): Promise<RunRecord> {
    const row = fresh?.row ?? (await this.#services.store.read((db) => readRun(db, id)));
    if (!row) throw noSuchRun();
    return new RunRecord(this.#services, row, this.#changed, fresh);
  }

  readonly #changed: Watcher = (record, change, before) => {
    for (const watcher of this.#ofAll) watcher(record, change, before);
    for (const watcher of this.#watchers.get(record.id) ?? []) watcher(record, change, before);
  };
}

export { noSuchRun };
