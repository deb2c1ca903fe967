import { Counter, Gauge, Histogram, Registry, collectDefaultMetrics } from "prom-client";
import { countUnfinished, endingsBetween, lastEventId } from "../store/index.js";
import { Turns } from "./catalog/index.js";
import type { Host } from "./host.js";
import type { Engine } from "./runs/engine.js";
import type { Records } from "./runs/records.js";

export interface Metrics {
  readonly contentType: string;
  /** It counts from here on. */
  begin(): Promise<void>;
  /** `isLimited`: for one from whom things are hidden, without what counts runs. */
  render(isLimited?: boolean): Promise<string>;
}

const OF_NO_RUN = /^(?!jobwright_)|^jobwright_(paused|on_duty|database_up|calls_limit)$/;

/** A scrape after a long time counts no further back. */
const MOST_EVENTS = 100_000;

/** No label holds a name that users chose, so their number is fixed. */
export function startMetrics(
  { store, slots, mode, crew, settings }: Engine,
  records: Records,
  { intake, courier }: Pick<Host, "intake" | "courier">,
): Metrics {
  const registry = new Registry();
  const about = (
    name: string,
    help: string,
    ...labelNames: string[]
  ): { name: string; help: string; labelNames: string[]; registers: Registry[] } => ({
    name: `jobwright_${name}`,
    help,
    labelNames,
    registers: [registry],
  });
  const accepted = new Counter(about("runs_accepted_total", "Runs accepted."));
  const ended = new Counter(about("runs_ended_total", "Runs ended, by their status.", "status"));
  const callbacks = new Counter(about("callbacks_total", "Tries to deliver a callback.", "result"));
  const duration = new Histogram({
    ...about("run_duration_seconds", "From a run's acceptance to its end."),
    buckets: [0.1, 1, 10, 60, 600, 3600, 21_600, 86_400],
  });
  const runs = new Gauge(about("runs", "Runs that have not ended.", "status"));
  const calls = new Gauge(about("calls", "Calls under way.", "kind"));
  const limit = new Gauge(about("calls_limit", "The most calls that may be under way.", "kind"));
  const queued = new Gauge(about("runs_queued", "Runs that wait for a slot."));
  const paused = new Gauge(about("paused", "1 while the host is paused."));
  const onDuty = new Gauge(about("on_duty", "1 on the host that starts schedules and sends alerts."));
  const up = new Gauge(about("database_up", "0 if the last write failed."));

  for (const status of ["ok", "failed", "aborted", "interrupted"]) ended.inc({ status }, 0);
  function count(status: string, took: number): void {
    ended.inc({ status });
    duration.observe(took / 1000);
  }
  records.watchAll(({ row }, { ends }) => {
    if (ends && !store.cluster) count(row.status, (row.endedAt ?? row.createdAt) - row.createdAt);
  });

  // Workers serve no metrics, so on a shared database each host counts the endings of all, from their events.
  const turns = new Turns(1);
  let counted = 0;
  async function begin(): Promise<void> {
    if (store.cluster) counted = await store.read(lastEventId);
  }
  async function countEvents(): Promise<void> {
    const last = await store.read(lastEventId);
    for (const { data, took } of await store.read((db) =>
      endingsBetween(db, Math.max(counted, last - MOST_EVENTS), last),
    ))
      count((JSON.parse(data) as { status: string }).status, Math.max(took, 0));
    counted = last;
  }

  let watchesProcess = false;
  async function render(isLimited = false): Promise<string> {
    // Watching the event loop keeps a timer running, which a host that nobody scrapes is spared.
    if (!watchesProcess) collectDefaultMetrics({ register: registry });
    watchesProcess = true;
    const counts = await store.read(countUnfinished).catch(() => undefined);
    for (const [status, number] of Object.entries(counts ?? {})) runs.set({ status }, number);
    if (counts && store.cluster) await turns.take(countEvents).catch(() => undefined);
    accepted.reset();
    accepted.inc(intake.accepted);
    callbacks.reset();
    for (const [result, number] of Object.entries(courier.tries)) callbacks.inc({ result }, number);
    for (const kind of ["requests", "commands"] as const) {
      calls.set({ kind }, slots.used[kind]);
      limit.set({ kind }, settings.limits[kind]);
    }
    queued.set(slots.waiting);
    paused.set(Number(mode.paused !== undefined));
    onDuty.set(Number(crew.isOnDuty));
    up.set(Number(counts !== undefined && !store.outage));
    if (!isLimited) return registry.metrics();
    const names = registry.getMetricsAsArray().map(({ name }) => name);
    const texts = names.filter((name) => OF_NO_RUN.test(name)).map((name) => registry.getSingleMetricAsString(name));
    return `${(await Promise.all(texts)).join("\n\n")}\n`;
  }
  return { contentType: registry.contentType, begin, render };
}
