// What a smart queue has to do: the runs that it has, and those that schedules will give it.
import { DAY, HOUR } from "../../calendar/index.js";
import {
  type Demand,
  RUNS_AVERAGED,
  START_LAG,
  type Smart,
  type Span,
  type Subject,
  type Timing,
  type Workload,
  estimateOf,
  placesWanted,
  writtenRange,
} from "../../scheduler/index.js";
import { jobsBelow, lineLengths, pastTimesOf, relatedDocuments, seatedIn } from "../../store/index.js";
import { readFamily } from "../queues/family.js";
import type { Engine } from "../runs/engine.js";

const ALL = { limit: 2 ** 31 - 1, scope: undefined };
const SLICE = 200;
const MOST_STARTS = 100_000;
/** A folder run can begin this many days before a job in it does. */
const LONGEST_LEAD = 2;

interface Forecast {
  readonly coming: readonly Span[];
  readonly until: number;
}

/** It remembers forecasts and durations for an hour, and serves only while the documents stay as they are. */
export class Outlook {
  readonly #engine: Engine;
  readonly #forecasts = new Map<string, Forecast>();
  readonly #durations = new Map<string, { readonly takes: number | undefined; readonly until: number }>();

  constructor(engine: Engine) {
    this.#engine = engine;
  }

  /** `until` is when it must be asked again at the latest. */
  async of(queue: string, smart: Smart, limit: number): Promise<Workload & { until: number }> {
    const { store, clock } = this.#engine;
    const most = smart.maximum * limit;
    const { queues, views } = await store.read((db) => readFamily(db, queue, clock.now()));
    const [found, view] = [queues.get(queue), views.get(queue)];
    if (!found || !view) return { present: [], coming: [], until: Infinity };
    const present: number[] = [];
    for (const { job, since } of await store.read((db) => seatedIn(db, queue, most)))
      present.push(since + ((job === null ? undefined : await this.#durationOf(job)) ?? Infinity));
    for (const { demand, count } of await store.read((db) => lineLengths(db, queue))) {
      const wanted = placesWanted(view, found.definition, JSON.parse(demand) as Demand, count);
      for (let added = 0; added < wanted && present.length < most; added++) present.push(Infinity);
    }
    if (view.bar !== undefined) return { present, coming: [], until: Infinity };
    let forecast = this.#forecasts.get(queue);
    if (!forecast || forecast.until <= clock.now())
      this.#forecasts.set(queue, (forecast = await this.#forecast(queue, Math.max(smart.lookAhead, smart.startUp))));
    return { present, ...forecast };
  }

  async #forecast(queue: string, horizon: number): Promise<Forecast> {
    const { catalog, clock } = this.#engine;
    const [now, jobs] = [clock.now(), await this.#jobsNaming(queue)];
    const coming: Span[] = [];
    let isScheduled = false;
    for (let first = 0; first < jobs.length && coming.length < MOST_STARTS; first += SLICE) {
      for (const compile of await catalog.blueprints.timings(jobs.slice(first, first + SLICE))) {
        const timing = timingFrom(compile);
        if (!timing?.starter || !timing.isLive || timing.disabledCalendar !== undefined) continue;
        if (timing.inherited("queue") !== queue || coming.length >= MOST_STARTS) continue;
        isScheduled = true;
        const starts = startsBetween(timing, now - START_LAG, now + HOUR + horizon);
        if (starts.length === 0) continue;
        const written = estimateOf([], writtenRange(timing.own.expect?.elapsed)).takes;
        const takes = (await this.#durationOf(timing.own.name)) ?? written;
        for (const from of starts) coming.push({ from, until: from + takes });
      }
      await new Promise(setImmediate);
    }
    return { coming, until: isScheduled ? now + HOUR : Infinity };
  }

  /** Themselves, or through a folder around them. */
  async #jobsNaming(queue: string): Promise<Subject[]> {
    const { store } = this.#engine;
    const names = new Set<string>();
    for (const user of await store.read((db) => relatedDocuments(db, { kind: "queue", name: queue }, "users", ALL))) {
      const jobs = user.kind === "folder" ? await store.read((db) => jobsBelow(db, user.name, ALL)) : [user];
      for (const { kind, name } of jobs) if (kind === "job") names.add(name);
    }
    return Array.from(names, (name) => ({ kind: "job", name }));
  }

  async #durationOf(name: string): Promise<number | undefined> {
    const { store, clock } = this.#engine;
    const known = this.#durations.get(name);
    if (known && known.until > clock.now()) return known.takes;
    const past = await store.read((db) => pastTimesOf(db, { kind: "job", name }, RUNS_AVERAGED));
    const takes = past.length === 0 ? undefined : estimateOf(past, undefined).takes;
    this.#durations.set(name, { takes, until: clock.now() + (takes === undefined ? START_LAG : HOUR) });
    return takes;
  }
}

/** A schedule that cannot be compiled gives no starts. The timetable reports it. */
function timingFrom(compile: (() => Timing) | undefined): Timing | undefined {
  try {
    return compile?.();
  } catch {
    return undefined;
  }
}

function startsBetween(timing: Timing, first: number, last: number): number[] {
  const starts = new Set<number>();
  const own = timing.starter === timing ? timing.schedule : undefined;
  if (own) for (let at = own.next(first); at !== undefined && at <= last; at = own.next(at)) starts.add(at);
  else {
    // A zone's day can be one before or after that of UTC.
    for (let day = Math.floor(first / DAY) - LONGEST_LEAD - 1; day <= last / DAY + 1; day++)
      for (const at of timing.startsOn(day)) if (at > first && at <= last) starts.add(at);
  }
  return [...starts];
}
