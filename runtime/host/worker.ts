import { type Transport, networkTransport } from "../calls/index.js";
import { readFact, wakeWaiting } from "../store/index.js";
import type { Alarm } from "./alarm.js";
import { serveAttachments } from "./alerts/attachments.js";
import { Catalog } from "./catalog/index.js";
import { Crew } from "./crew/crew.js";
import { Gauge } from "./crew/machine.js";
import { Errands } from "./crew/errands.js";
import { Pool } from "./crew/pool.js";
import { serveCpuTime } from "./expectations/cpu-time.js";
import { startFolderPruning } from "./folder-pruner.js";
import { despiteOutages } from "./outages.js";
import { Surveyor } from "./queues/surveyor.js";
import { abort } from "./runs/actions.js";
import { Dispatcher } from "./runs/dispatcher.js";
import type { Engine } from "./runs/engine.js";
import { Stage } from "./runs/jobs.js";
import { Operator } from "./runs/operator.js";
import { Overflow } from "./runs/overflow.js";
import { Records } from "./runs/records.js";
import { Slots } from "./runs/slots.js";
import type { Services } from "./services.js";
import { Workplace } from "./workplace.js";

/** As much of a host as runs jobs. It is made, recovered, started and stopped. */
export class Worker {
  readonly engine: Engine;
  readonly records: Records;
  readonly dispatcher: Dispatcher;
  readonly operator: Operator;
  readonly surveyor: Surveyor;
  readonly #overflow: Overflow;
  #stopListening: (() => void) | undefined;
  #folderPruner: Alarm | undefined;
  #isStarted = false;

  /** Throws a Refusal for settings that cannot be used. */
  constructor(services: Services, transport: Transport = networkTransport) {
    const { settings, log } = services;
    const catalog = new Catalog(services);
    const workplace = new Workplace(services, transport);
    const slots = new Slots(settings.limits, (id) => this.dispatcher.visit(id));
    const gauge = new Gauge();
    const limits = { commands: settings.limits.commands, requests: settings.limits.requests };
    const crew = new Crew(services, {
      place: workplace.keeper.place,
      load: () => ({ ...gauge.read(), ...slots.used, waiting: slots.waiting, limits }),
      look: (ids) => this.dispatcher.lookAt(ids),
      letGo: () => this.dispatcher.letGo(),
    });
    this.engine = {
      ...services,
      catalog,
      workplace,
      slots,
      crew,
      errands: new Errands({ ...services, crew }),
      pool: new Pool(),
      stage: new Stage(services, catalog),
      mode: { url: "", paused: undefined, draining: false },
      wake: () => this.dispatcher.wake(),
      abort: (id, name) => this.operator.act(id, abort(false), { name }),
    };
    this.records = new Records(this.engine);
    this.dispatcher = new Dispatcher(this.engine, this.records);
    this.operator = new Operator(this.engine, this.records, this.dispatcher);
    serveCpuTime(this.engine);
    serveAttachments(this.engine);
    this.#overflow = new Overflow(this.engine, this.records, this.dispatcher);
    this.surveyor = new Surveyor(this.engine);
    crew.onChange(() => {
      if (settings.role === "worker") this.engine.mode.url = crew.hostOnDuty?.url ?? this.engine.mode.url;
      // The timer that stood for the earliest run may have been another's.
      if (this.#isStarted) this.dispatcher.wake();
    });
    this.records.watchAll(({ id, row: { job, plugin, status, reason, attempt } }, { ends }) => {
      if (ends) log.info({ run: id, job, plugin, status, reason, attempt }, "A run ended");
    });
  }

  /** Throws a Refusal. */
  async recover(): Promise<void> {
    const { store, crew } = this.engine;
    this.#stopListening = store.onNews("pause", () => this.#readPause());
    await crew.join();
    await this.#readPause();
    await this.dispatcher.sweep();
  }

  /** `url` is where others reach it, if it is a host. */
  start(url: string | null = null): void {
    this.#isStarted = true;
    this.engine.crew.start(url);
    if (this.engine.store.cluster) this.#folderPruner = startFolderPruning(this.engine);
    this.surveyor.start();
    this.dispatcher.wake();
  }

  /** `patience` is how long a request that cannot be repeated may take to answer. `meanwhile` can still write. */
  async stop(patience: number, meanwhile?: () => Promise<void>): Promise<void> {
    // First, since the drain lets go of the commands under way.
    await this.surveyor.stop();
    await Promise.all([this.dispatcher.drain(patience), this.#overflow.stop()]);
    await meanwhile?.();
    await this.#folderPruner?.stop();
    this.#stopListening?.();
    await this.engine.crew.leave();
    this.engine.catalog.close();
  }

  async #readPause(): Promise<void> {
    const { store, clock, mode, wake } = this.engine;
    const before = mode.paused;
    mode.paused = await store.read((db) => readFact(db, "paused"));
    if (before === undefined || mode.paused !== undefined) return;
    // For the runs that met the pause here while its end was being stored.
    const wakeThem = (): Promise<void> => (mode.draining ? Promise.resolve() : store.write(wakeWaiting));
    despiteOutages(clock, wakeThem).then(wake, () => undefined);
  }
}
