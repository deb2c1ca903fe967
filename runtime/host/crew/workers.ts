// Hosts and workers as people see and remove them.
import type { WorkerDetail, WorkerStatus } from "../../protocol/index.js";
import {
  type Database,
  type WorkerRow,
  allQueues,
  allWorkers,
  countRunsByWorker,
  listRuns,
  machineOf,
  readWorker,
} from "../../store/index.js";
import type { Rights } from "../access/index.js";
import { filterFor } from "../monitor/filter.js";
import { surveyFamily } from "../queues/family.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { toInstant, toRun } from "../runs/stored.js";
import { strikeOff } from "./roll.js";

const MOST_RUNS_SHOWN = 100;

export class Workers {
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** By name. */
  async list(rights: Rights, limit: number, after = ""): Promise<WorkerStatus[]> {
    const rows = await this.#engine.store.read(allWorkers);
    const shown = rows.filter(({ name, removedAt }) => removedAt === null && name > after);
    return this.#describe(shown.sort((a, b) => (a.name < b.name ? -1 : 1)).slice(0, limit), rights);
  }

  async get(name: string, rights: Rights): Promise<WorkerDetail> {
    const { store } = this.#engine;
    const [worker] = await this.#describe([await store.read((db) => knownWorker(db, name))], rights);
    const filter = await filterFor(store, { worker: name, status: ["waiting", "running"] }, rights);
    const runs = await store.read((db) => listRuns(db, filter, MOST_RUNS_SHOWN));
    return { ...(worker as WorkerStatus), activeRuns: runs.map((row) => toRun(row)) };
  }

  /** Gives the ids of the runs that waited for its return, and are about to end. */
  async remove(name: string, actor: string): Promise<string[]> {
    const engine = this.#engine;
    const stranded = await engine.store.write(async (tx) => {
      if ((await knownWorker(tx, name)).state === "up")
        throw new Rejection("conflict", `The worker "${name}" is up, so it cannot be removed. Stop it first.`);
      return strikeOff(tx, engine, name, actor);
    });
    engine.wake();
    return stranded;
  }

  async #describe(rows: readonly WorkerRow[], rights: Rights): Promise<WorkerStatus[]> {
    const { store, crew, clock } = this.#engine;
    const counts = await store.read((db) => countRunsByWorker(db, rights.scope));
    const served = await store.read((db) => queuesServed(db, clock.now()));
    const instant = (time: number): string => new Date(time).toISOString();
    return rows.map((row) => {
      const { name, role, state, version, leftAt } = row;
      const isSelf = name === crew.name;
      return {
        name,
        role,
        state,
        onDuty: state === "up" && crew.hostOnDuty?.name === name,
        queuedOnly: row.queuedOnly === 1,
        version,
        url: row.url ?? (isSelf ? this.#engine.mode.url : null),
        joinedAt: instant(row.joinedAt),
        // On SQLite there is no heartbeat.
        seenAt: instant(isSelf ? clock.now() : row.seenAt || (leftAt ?? row.joinedAt)),
        leftAt: toInstant(leftAt),
        awaitedUntil: toInstant(leftAt === null || !store.cluster ? null : leftAt + row.patience),
        facts: machineOf(row),
        load: state === "up" ? crew.loadOf(row) : null,
        queues: (served.get(name) ?? []).filter((queue) => rights.may("read", { kind: "queue", name: queue })),
        runs: counts.get(name) ?? { waiting: 0, running: 0 },
      };
    });
  }
}

async function knownWorker(db: Database, name: string): Promise<WorkerRow> {
  const row = await readWorker(db, name);
  if (row?.removedAt !== null) throw new Rejection("missing", `There is no worker "${name.slice(0, 200)}".`);
  return row;
}

/** By worker: its execution queues, and the managed queue whose machine it is. */
async function queuesServed(db: Database, now: number): Promise<Map<string, string[]>> {
  const served = new Map<string, string[]>();
  const { views } = await surveyFamily(db, await allQueues(db), now, false);
  for (const { name, algorithm, members } of views.values())
    for (const { kind, worker = "" } of members)
      if (algorithm === undefined || kind === "machine") served.set(worker, [...(served.get(worker) ?? []), name]);
  return served;
}
