import { InvalidInput, Refusal } from "../../definitions/index.js";
import { type Plugin, risksRepeat } from "../../pipeline/index.js";
import {
  type HeldUp,
  MONITOR_VIEWS,
  type MonitorCounts,
  type MonitorView,
  type MonitoredRun,
  type RunSituation,
  type RunSearchQuery,
  hasEnded,
} from "../../protocol/index.js";
import { briefRuns, countRuns, findRuns, openFailures, readRun, sealedRuns } from "../../store/index.js";
import type { Rights } from "../access/index.js";
import type { Catalog } from "../catalog/index.js";
import { Rejection } from "../rejection.js";
import type { RunData } from "../runs/change.js";
import type { Order } from "../runs/intake.js";
import { openRow } from "../runs/record.js";
import { noSuchRun } from "../runs/records.js";
import type { Services } from "../services.js";
import { allowedActions } from "./allowed.js";
import { awaitedBy } from "./awaited.js";
import { type RunQuery, filterFor } from "./filter.js";
import { NOTHING_HELD_UP, heldUpBy, toLink } from "./held-up.js";
import { lastLines, stoppedAt } from "./last-lines.js";
import { toLine } from "./lines.js";

const VIEWS: Record<MonitorView, RunQuery> = {
  failed: { trouble: "failed" },
  late: { trouble: "late" },
  waiting: { status: ["waiting"] },
  running: { status: ["running"] },
};
/** How far a list, and a run's own page, look into a failure. */
const [IN_A_LIST, IN_FULL] = [
  { most: 100, named: 3, lines: 4 },
  { most: 1000, named: 50, lines: 12 },
];
const RUNS_A_READ = 100;

/** What the console shows of runs. It never writes. */
export class Monitor {
  readonly #services: Services;
  readonly #catalog: Catalog;

  constructor(services: Services, catalog: Catalog) {
    this.#services = services;
    this.#catalog = catalog;
  }

  async counts(query: RunSearchQuery, rights: Rights): Promise<MonitorCounts> {
    const { store } = this.#services;
    const counts = { failed: 0, late: 0, waiting: 0, running: 0 };
    for (const view of MONITOR_VIEWS) {
      const filter = await filterFor(store, { ...query, ...VIEWS[view] }, rights);
      counts[view] = await store.read((db) => countRuns(db, filter));
    }
    return counts;
  }

  /** Newest first. */
  async list(view: MonitorView | undefined, query: RunQuery, limit: number, rights: Rights): Promise<MonitoredRun[]> {
    const { store, vault } = this.#services;
    const filter = await filterFor(store, { ...query, ...(view && VIEWS[view]) }, rights);
    const ids = await store.read((db) => findRuns(db, filter, limit));
    const open = await store.read((db) => openFailures(db, ids));
    const runs: MonitoredRun[] = [];
    for (let at = 0; at < ids.length; at += RUNS_A_READ) {
      for (const row of (await store.read((db) => sealedRuns(db, ids.slice(at, at + RUNS_A_READ)))).reverse()) {
        const run = { row, ...openRow(row, vault) };
        const shown = monitored(run, open.has(row.id), rights);
        if (view === "failed") {
          const holdsUp = await store.read((db) => heldUpBy(db, run, rights, IN_A_LIST));
          shown.failure = await this.#failureOf(run, true, holdsUp, IN_A_LIST.lines);
          await new Promise(setImmediate);
        }
        runs.push(shown);
      }
    }
    return runs;
  }

  async situation(id: string, rights: Rights): Promise<RunSituation> {
    const { store } = this.#services;
    const run = await this.#open(id);
    const { row } = run;
    const plugin = await this.#pluginOf(run);
    return store.read(async (db) => {
      const isOpen = (await openFailures(db, [id])).has(id);
      const isAmiss = hasEnded(row) && row.status !== "ok" && row.aside !== "unneeded";
      const holdsUp = isAmiss || !hasEnded(row) ? await heldUpBy(db, run, rights, IN_FULL) : NOTHING_HELD_UP;
      const around = await briefRuns(db, row.within?.split("/") ?? []);
      return {
        ...monitored(run, isOpen, rights),
        failure: isAmiss ? await this.#failureOf(run, isOpen, holdsUp, IN_FULL.lines) : undefined,
        folderRuns: around.filter((each) => rights.mayOnRun("read", each)).map(toLink),
        stepNames: plugin?.steps.map(({ name }) => name) ?? [],
        shown: Array.from(plugin?.show ?? [], ([name, label]) => ({ name, label })),
        stalled: row.aside === "stalled",
        awaits: await awaitedBy(db, row, rights),
        holdsUp,
      };
    });
  }

  /** The submission that makes a new run like this one. The values that it was given never leave the host. */
  async orderLike(id: string): Promise<Order> {
    const { row, input } = await this.#open(id);
    if (input.order?.variables !== undefined) {
      const message = "Its trigger gave this run variables, which a start by hand would lack. Restart it instead.";
      throw new Rejection("conflict", message);
    }
    const [given, date, variables] = [input.given, row.date ?? undefined, input.order?.values];
    const { queue, member, everyMember } = input.order ?? {};
    if (row.job !== null) return { job: row.job, with: given, date, variables, queue, member, everyMember };
    if (row.folder !== null) return { folder: row.folder, with: {}, date, variables, queue, everyMember };
    return {
      plugin: row.plugin ?? undefined,
      connection: row.connection ?? undefined,
      with: given,
      queue: row.queue ?? undefined,
    };
  }

  async isOutcomeUnknown(id: string): Promise<boolean> {
    return hasUnknownOutcome(await this.#open(id));
  }

  async #open(id: string): Promise<RunData> {
    const { store, vault } = this.#services;
    const row = await store.read((db) => readRun(db, id));
    if (!row) throw noSuchRun();
    return { row, ...openRow(row, vault) };
  }

  /** A run whose documents cannot be read says so in its reason, and must still have its page. */
  async #pluginOf({ input, progress }: RunData): Promise<Plugin | undefined> {
    try {
      return progress.unprepared ? undefined : (await this.#catalog.open(input.pins)).plugin;
    } catch (error) {
      if (error instanceof Refusal || error instanceof InvalidInput) return undefined;
      throw error;
    }
  }

  async #failureOf(run: RunData, open: boolean, holdsUp: HeldUp, lines: number): Promise<MonitoredRun["failure"]> {
    const { steps } = run.details;
    return {
      open,
      step: steps[stoppedAt(steps)]?.name ?? null,
      lastLines: await lastLines(this.#services.store, run, lines),
      holdsUp,
    };
  }
}

function monitored(run: RunData, isOpen: boolean, rights: Rights): MonitoredRun {
  return {
    ...toLine(run),
    late: run.row.late !== null,
    lateReason: run.row.late,
    outcomeUnknown: hasUnknownOutcome(run),
    actions: allowedActions(run, isOpen, rights),
  };
}

function hasUnknownOutcome({ row, progress }: RunData): boolean {
  return row.status === "interrupted" || (hasEnded(row) && row.status !== "ok" && risksRepeat(progress.state));
}
