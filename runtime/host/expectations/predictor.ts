// Keeps the prediction of each current SLA up to date, and acts on it. A prediction is made again when a run that it
// rests on moves, or when time alone could change it; but only after a rest that grows with its size.
// What is in memory only saves work: each current SLA is predicted anew when a host comes on duty.
import { idOf } from "../../documents/index.js";
import type { SlaPrediction } from "../../protocol/index.js";
import {
  type Course,
  type Prediction,
  type Site,
  describeCourse,
  heedPrediction,
  predict,
  zoneOf,
} from "../../scheduler/index.js";
import { Outage, type SlaRow, earliestSlas, listSlas, predictSlaBy, readSla, runsWithIds } from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import type { Engine } from "../runs/engine.js";
import type { Records } from "../runs/records.js";
import { subjectOf } from "../scheduling/bare-run.js";
import { Memory } from "./memory.js";
import { Prospectus } from "./prospectus.js";
import { raisePath } from "./raise.js";
import { remark } from "./remark.js";
import { courseOf, stepSla } from "./sla-rows.js";
import { Survey } from "./survey.js";

const A_STEP = 20;
const REST = { least: 1000, forEachRun: 2 };
/** While it slips with the time, it is renewed after this share of its distance from the deadline. */
const RENEWAL = { share: 0.2, least: 60_000, most: 15 * 60_000 };
const MOST_SHOWN = 50;
const RUNS_A_READ = 500;

interface Kept {
  readonly memory: Memory;
  readonly subjects: ReadonlySet<string>;
  readonly end: number;
  readonly restsUntil: number;
  /** It is looked at once when this has passed, since it may have a result without any run moving. */
  deadline: number;
}

export class Predictor {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #alarm: Alarm;
  readonly #kept = new Map<string, Kept>();
  /** The jobs and folders whose runs have moved since the last step began. */
  #moved = new Set<string>();
  /** The runs that other processes have changed since then. */
  readonly #changedElsewhere = new Set<string>();
  #documents: { readonly site: Site; readonly prospectus: Prospectus } | undefined;
  #isBusy = false;
  #hasBegun = false;

  constructor(engine: Engine, records: Records) {
    this.#engine = engine;
    this.#records = records;
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#step(isNewTerm).finally(() => (this.#isBusy = false)));
    engine.store.onForeignCommit((ids) => {
      if (this.#kept.size === 0 && !this.#isBusy) return;
      if (!ids || !engine.crew.isOnDuty) this.#forget();
      else for (const id of ids) this.#changedElsewhere.add(id);
      if (ids?.length !== 0) this.#alarm.set(engine.clock.now() + REST.least);
    });
    records.watchAll(({ row }, { events, prepares, progress }) => {
      if (this.#kept.size === 0 && !this.#isBusy) return;
      const subject = subjectOf(row);
      if (!subject || !(events?.length || prepares || (progress && "unexpanded" in progress))) return;
      this.#moved.add(idOf(subject));
      this.#alarm.set(engine.clock.now() + REST.least);
    });
  }

  wake(): void {
    this.#alarm.set(this.#engine.clock.now());
  }

  stop(): Promise<void> {
    return this.#alarm.stop();
  }

  #forget(): void {
    this.#kept.clear();
    this.#changedElsewhere.clear();
    this.#hasBegun = false;
  }

  async #step(isNewTerm: boolean): Promise<number | undefined> {
    const { store, clock, catalog, mode } = this.#engine;
    if (isNewTerm) this.#forget();
    this.#isBusy = true;
    if (!this.#hasBegun && (await store.read((db) => listSlas(db, { ended: false, limit: 1 }))).length > 0)
      await store.write((tx) => predictSlaBy(tx, clock.now()));
    this.#hasBegun = true;
    await this.#noteForeignMoves();
    await this.#stir();
    const earliest = await store.read((db) => earliestSlas(db, "predictAt", A_STEP));
    const due = earliest.filter(({ at }) => at <= clock.now());
    if (due.length === 0) return earliest[0]?.at;
    const site = await catalog.blueprints.site();
    if (this.#documents?.site !== site) this.#documents = { site, prospectus: new Prospectus(catalog) };
    for (const { id } of due) if (!mode.draining) await this.#review(id, this.#documents.prospectus);
    return clock.now();
  }

  async #noteForeignMoves(): Promise<void> {
    for (const ids = [...this.#changedElsewhere]; ids.length > 0;) {
      const some = ids.splice(0, RUNS_A_READ);
      // First, so that a change during the read is not lost. After a failure, all is predicted anew.
      for (const id of some) this.#changedElsewhere.delete(id);
      const runs = await this.#engine.store
        .read((db) => runsWithIds(db, some))
        .catch((error: unknown) => {
          this.#forget();
          throw error;
        });
      for (const subject of runs.flatMap((run) => subjectOf(run) ?? [])) this.#moved.add(idOf(subject));
    }
  }

  /** Brings forward the predictions that rest on what has moved, and forgets the SLAs that have a result. */
  async #stir(): Promise<void> {
    const { store, clock } = this.#engine;
    const moved = [...this.#moved];
    this.#moved = new Set();
    const writes: Promise<void>[] = [];
    for (const [id, kept] of this.#kept) {
      const concerned = moved.filter((subject) => kept.subjects.has(subject));
      for (const subject of concerned) kept.memory.estimates.delete(subject);
      const isOverdue = kept.deadline <= clock.now();
      if (concerned.length === 0 && !isOverdue) continue;
      if (isOverdue) kept.deadline = Infinity;
      const [row, at] = [await store.read((db) => readSla(db, id)), Math.max(clock.now(), kept.restsUntil)];
      if (row?.closedAt !== null) this.#kept.delete(id);
      else if (at < (row.predictAt ?? Infinity)) writes.push(store.write((tx) => predictSlaBy(tx, at, id)));
    }
    await Promise.all(writes);
  }

  async #review(id: string, prospectus: Prospectus): Promise<void> {
    const { store, clock, log } = this.#engine;
    const row = await store.read((db) => readSla(db, id));
    if (row?.closedAt !== null) return;
    try {
      await this.#predict(row, prospectus);
    } catch (error) {
      if (error instanceof Outage) throw error;
      // One SLA must not hold up the others.
      log.error({ sla: id, ...describeBug(error) }, "An SLA cannot be predicted");
      const predictAt = clock.now() + RENEWAL.least;
      await store.write((tx) => stepSla(tx, row, clock.now(), (course) => course && { course, events: [], predictAt }));
    }
  }

  async #predict(row: SlaRow, prospectus: Prospectus): Promise<void> {
    const { store, clock } = this.#engine;
    const earlier = this.#kept.get(row.id);
    const memory = earlier?.memory ?? new Memory();
    const survey = new Survey(this.#engine, prospectus, memory);
    const goal = await survey.goalOf(row);
    const [now, course] = [clock.now(), courseOf(row)];
    const prediction = predict(goal, now);
    const restsUntil = now + Math.max(REST.least, survey.size * REST.forEachRun);
    this.#kept.set(row.id, {
      memory,
      subjects: survey.subjects,
      end: prediction.end,
      restsUntil,
      deadline: row.deadline > now ? row.deadline : Infinity,
    });
    // These come first, since the next host does not come back to a prediction that is stored.
    await this.#markOverdue(row, course);
    const mayQueue = await raisePath(
      { store, records: this.#records, prospectus, memory, now },
      row,
      course,
      prediction,
    );
    // An end that stands still just short of a limit must not be looked at every second.
    const soonest = earlier?.end === prediction.end ? now + RENEWAL.least / 2 : now;
    const next = Math.max(
      Math.min(nextLookAt(course, prediction, now), mayQueue ? now + RENEWAL.least : Infinity),
      soonest,
    );
    const shown = JSON.stringify(toPrediction(prediction, course, survey, now));
    await store.write((tx) =>
      stepSla(tx, row, now, (current, stored) => {
        // It has moved meanwhile, and is due again.
        if (!current || stored?.course !== row.course) return undefined;
        return {
          ...heedPrediction(current, now, prediction.end, prediction.obstacle),
          prediction: shown,
          predictAt: next === Infinity ? null : Math.max(next, restsUntil),
        };
      }),
    );
  }

  async #markOverdue({ runId }: SlaRow, course: Course): Promise<void> {
    if (zoneOf(course) !== "breached" || runId === null) return;
    const overdue = describeCourse(course);
    await remark(this.#records, runId, (run) =>
      run.details.overdue === overdue || run.row.endedAt !== null ? undefined : { details: { overdue } },
    );
  }
}

/** The end slips no faster than the time passes, so it cannot cross a limit before the margin to that is used up. */
function nextLookAt({ warningAt, deadline }: Course, { end, holdsUntil }: Prediction, now: number): number {
  if (end === Infinity) return Infinity;
  const margins = [warningAt - end, deadline + 1 - end].filter((margin) => margin > 0);
  const renewal = Math.round(Math.abs(deadline - end) * RENEWAL.share);
  const pause = Math.min(Math.max(renewal, RENEWAL.least), RENEWAL.most, ...margins);
  return Math.max(now, holdsUntil === Infinity ? now : holdsUntil) + pause;
}

function toPrediction({ end, obstacle, path }: Prediction, course: Course, survey: Survey, now: number): SlaPrediction {
  const shown = (time: number): string | null => (time === Infinity ? null : new Date(time).toISOString());
  return {
    at: new Date(now).toISOString(),
    end: shown(end),
    slack: end === Infinity ? null : course.deadline - end,
    obstacle: obstacle ?? null,
    path: path.slice(0, MOST_SHOWN).map(({ task: { subject, runId, estimate }, start, end }) => ({
      kind: subject.kind,
      name: subject.name,
      run: runId ?? null,
      status: survey.runs.get(runId ?? "")?.status ?? null,
      start: shown(start),
      end: shown(end),
      basis: estimate.basis,
    })),
    pathLength: path.length,
    guesses: path.filter(({ task }) => task.estimate.basis === "none" && !task.members && !task.obstacle).length,
    isPartial: survey.isPartial,
  };
}
