import { formatTime } from "../calendar/index.js";
import { type Transport, networkTransport } from "../calls/index.js";
import type { HostStatus, Trial } from "../protocol/index.js";
import { machineZone, packageVersion } from "../runner/index.js";
import {
  type Scope,
  announce,
  countUnfinished,
  readFact,
  recordEvent,
  runsHeldFor,
  wakeWaiting,
  writeFact,
} from "../store/index.js";
import { Access } from "./access/index.js";
import type { Alarm } from "./alarm.js";
import { Audit } from "./audit/audit.js";
import { Alerts } from "./alerts/alerts.js";
import { PlanDesk } from "./allocation/plan-desk.js";
import { Planner } from "./allocation/planner.js";
import { RESTORED } from "./backup.js";
import { CalendarWatch } from "./calendar-watch.js";
import { Courier } from "./callbacks/courier.js";
import type { Catalog } from "./catalog/index.js";
import { Channels } from "./channels/index.js";
import { afterForeignCommits } from "./crew/foreign-commits.js";
import { Workers } from "./crew/workers.js";
import { Drafts } from "./drafts/drafts.js";
import { Timekeeper } from "./expectations/timekeeper.js";
import { Forecasts } from "./forecast/forecasts.js";
import { Links } from "./links/links.js";
import { Machines } from "./machines/machines.js";
import { type Metrics, startMetrics } from "./metrics.js";
import { Monitor } from "./monitor/monitor.js";
import type { Principal } from "./principal.js";
import { startPruning } from "./pruner.js";
import { Queues } from "./queues/queues.js";
import { release } from "./runs/actions.js";
import type { Engine } from "./runs/engine.js";
import { Intake } from "./runs/intake.js";
import { Lookout } from "./runs/lookout.js";
import type { Operator } from "./runs/operator.js";
import { RunEditor } from "./runs/run-editor.js";
import { DatedEvents } from "./scheduling/dated-events.js";
import { Timetable } from "./scheduling/timetable.js";
import type { Services } from "./services.js";
import { type TrialOrder, tryOut } from "./trials.js";
import { Watchman } from "./triggers/watchman.js";
import { Webhooks } from "./triggers/webhooks.js";
import { Variables } from "./variables/variables.js";
import { Worker } from "./worker.js";
import type { Workplace } from "./workplace.js";

/** The long-running service, without its API. It is made, recovered, started once its URL is known, and stopped. */
export class Host {
  readonly services: Services;
  readonly worker: Worker;
  readonly workers: Workers;
  readonly access: Access;
  readonly audit: Audit;
  readonly alerts: Alerts;
  readonly catalog: Catalog;
  readonly channels: Channels;
  readonly drafts: Drafts;
  readonly forecasts: Forecasts;
  readonly planner: Planner;
  readonly planDesk: PlanDesk;
  readonly variables: Variables;
  readonly workplace: Workplace;
  readonly queues: Queues;
  readonly intake: Intake;
  readonly operator: Operator;
  readonly runEditor: RunEditor;
  readonly datedEvents: DatedEvents;
  readonly lookout: Lookout;
  readonly monitor: Monitor;
  readonly courier: Courier;
  readonly watchman: Watchman;
  readonly webhooks: Webhooks;
  readonly links: Links;
  readonly machines: Machines;
  readonly metrics: Metrics;
  readonly #engine: Engine;
  readonly #timetable: Timetable;
  readonly #timekeeper: Timekeeper;
  readonly #calendars: CalendarWatch;
  readonly #startedAt: string;
  #pruner: Alarm | undefined;
  #foreignWatch: Alarm | undefined;

  /** Throws a Refusal for settings that cannot be used. */
  constructor(services: Services, transport: Transport = networkTransport) {
    const { store, clock } = services;
    this.worker = new Worker(services, transport);
    const { engine, records, dispatcher, operator } = this.worker;
    this.#engine = engine;
    this.services = services;
    this.catalog = engine.catalog;
    this.workplace = engine.workplace;
    this.operator = operator;
    this.workers = new Workers(engine);
    this.queues = new Queues(engine);
    this.access = new Access(services);
    this.audit = new Audit(engine);
    this.forecasts = new Forecasts(services);
    this.planner = new Planner(engine);
    this.planDesk = new PlanDesk(engine, this.planner);
    this.#calendars = new CalendarWatch(engine, this.catalog);
    this.#timekeeper = new Timekeeper(this.#engine, records);
    this.#timetable = new Timetable(this.#engine, () => {
      dispatcher.wake();
      this.watchman.wake();
      this.#timekeeper.wake();
    });
    this.watchman = new Watchman(this.#engine);
    this.webhooks = new Webhooks(this.#engine);
    this.links = new Links(this.#engine, records, transport);
    // The change is stored, so its answer must not fail. The timetable's own timer tries again.
    this.catalog.afterChange = () =>
      this.#timetable
        .follow()
        .catch(() => undefined)
        .then(() => this.alerts.follow().catch(() => undefined))
        .then(() => this.links.follow());
    this.channels = new Channels(this.#engine);
    this.machines = new Machines(this.#engine);
    this.alerts = new Alerts(this.#engine, this.channels);
    this.drafts = new Drafts(this.#engine, transport);
    this.intake = new Intake(this.#engine, dispatcher);
    this.runEditor = new RunEditor(this.#engine, records, dispatcher);
    this.datedEvents = new DatedEvents(this.#engine);
    this.variables = new Variables(this.#engine);
    this.lookout = new Lookout(store, records);
    this.monitor = new Monitor(services, this.catalog);
    this.courier = new Courier(engine, transport);
    this.metrics = startMetrics(this.#engine, records, this);
    this.#startedAt = new Date(clock.now()).toISOString();
    records.watchAll(({ input }, { ends }) => {
      if (ends && input.callback) this.courier.wake();
    });
    store.onForeignCommit((runs) => records.notice(runs));
  }

  get draining(): boolean {
    return this.#engine.mode.draining;
  }

  /** Why no run makes a call. */
  get paused(): string | undefined {
    return this.#engine.mode.paused;
  }

  async recover(): Promise<void> {
    await this.services.store.cluster?.hearCommits();
    await this.worker.recover();
    await this.links.recover();
    await this.metrics.begin();
  }

  start(url: string): void {
    this.#engine.mode.url = url;
    this.worker.start(this.services.settings.publicUrl ?? url);
    this.#timetable.start();
    this.#timekeeper.start();
    this.queues.start();
    this.watchman.wake();
    this.links.start();
    this.machines.reconciler.start();
    this.courier.wake();
    this.audit.sealer.start();
    this.alerts.start();
    this.#calendars.start();
    this.planner.start();
    this.#pruner = startPruning(this.#engine, (id) => this.workplace.remove(id));
    this.#foreignWatch = afterForeignCommits(this.#engine, () => {
      // A process that is stopping can still make runs due, and has no timer for them.
      this.#engine.wake();
      this.courier.wake();
      this.alerts.messenger.wake();
      this.#timekeeper.wake();
    });
  }

  /** `patience` is how long a request that cannot be repeated may take to answer. */
  async stop(patience: number): Promise<void> {
    this.#engine.crew.standDown();
    await Promise.all([this.#timetable.stop(), this.watchman.stop(), this.links.stop(), this.drafts.stop(patience)]);
    await this.#timekeeper.stop();
    await this.planner.stop();
    await this.queues.stop();
    await this.machines.reconciler.stop();
    await this.worker.stop(patience, async () => {
      await Promise.all([this.courier.stop(), this.alerts.stop(), this.#calendars.stop(), this.#pruner?.stop()]);
      await this.#foreignWatch?.stop();
      await this.audit.sealer.stop();
    });
    this.forecasts.close();
  }

  tryOut(order: TrialOrder, principal: Principal, signal: AbortSignal): Promise<Trial> {
    return tryOut(this.#engine, order, principal, signal);
  }

  async status(scope?: Scope): Promise<HostStatus> {
    const { store, settings } = this.services;
    return {
      version: packageVersion(),
      database: store.dialect,
      startedAt: this.#startedAt,
      zone: settings.zone ?? machineZone(),
      newDay: formatTime(settings.newDay ?? 0),
      paused: this.#engine.mode.paused ?? null,
      runAs: settings.runAs ?? null,
      runs: await store.read((db) => countUnfinished(db, scope)),
      warnings: await this.#calendars.warnings(scope),
    };
  }

  async pause({ name }: Principal): Promise<void> {
    if (this.#engine.mode.paused === undefined) await this.#setPaused(`paused by ${name}`, name);
  }

  async resume(principal: Principal, releaseRestored = false): Promise<void> {
    const { store } = this.services;
    if (this.#engine.mode.paused !== undefined) await this.#setPaused(undefined, principal.name);
    const restored = releaseRestored ? await store.read((db) => runsHeldFor(db, RESTORED)) : [];
    for (const id of restored) await this.operator.act(id, release, principal);
  }

  async #setPaused(reason: string | undefined, actor: string): Promise<void> {
    const { store, clock } = this.services;
    await store.write(async (tx) => {
      // Another host may have done the same just now.
      if (((await readFact(tx, "paused")) === undefined) === (reason === undefined)) return;
      await writeFact(tx, "paused", reason);
      announce(tx, "pause");
      if (reason === undefined) await wakeWaiting(tx);
      await recordEvent(tx, {
        at: clock.now(),
        type: reason === undefined ? "host.resumed" : "host.paused",
        subject: "host",
        actor,
      });
    });
  }
}
