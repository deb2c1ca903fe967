// Comes upon what time alone brings about: a run that is late or takes too long, a zone of an SLA, a period without a
// run. All due times are in rows, and one timer stands for the earliest. What it finds is decided elsewhere.
import { advanceSla, groundToAbort } from "../../scheduler/index.js";
import { Outage, earliestExpectations, earliestRunChecks, earliestSlas, readSla } from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import type { Records } from "../runs/records.js";
import { isAborting } from "../runs/stored.js";
import { cpuTimeOf } from "./cpu-time.js";
import { dropExpectation, followExpectation } from "./plans.js";
import { Predictor } from "./predictor.js";
import { Prospectus } from "./prospectus.js";
import { remark } from "./remark.js";
import { stepSla } from "./sla-rows.js";
import { giveUpAt } from "./watched.js";

const A_STEP = 100;
const LOOK_AGAIN = 1000;
/** A command that ended while no host ran is found within this time, and must not be aborted first. */
const TIME_TO_REJOIN = 3000;

export class Timekeeper {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #alarm: Alarm;
  readonly #predictor: Predictor;
  #startedAt: number | undefined;

  constructor(engine: Engine, records: Records) {
    this.#engine = engine;
    this.#records = records;
    this.#alarm = new DutyAlarm(engine, () => this.#step());
    this.#predictor = new Predictor(engine, records);
    records.watchAll(({ row, input }, { events, ends }) => {
      if (row.checkAt !== null) this.#alarm.set(row.checkAt);
      if (input.expected?.sla && (row.startedAt === null || ends || events?.length)) this.wake();
    });
  }

  start(): void {
    this.#startedAt = this.#engine.clock.now();
    this.wake();
  }

  /** After a commit that may have brought a due time forward. */
  wake(): void {
    if (this.#startedAt === undefined) return;
    this.#alarm.set(this.#engine.clock.now());
    this.#predictor.wake();
  }

  async stop(): Promise<void> {
    await Promise.all([this.#alarm.stop(), this.#predictor.stop()]);
  }

  async #step(): Promise<number> {
    const { store, clock } = this.#engine;
    const now = clock.now();
    const plans = await store.read((db) => earliestExpectations(db, A_STEP));
    const slas = await store.read((db) => earliestSlas(db, "checkAt", A_STEP));
    const runs = await store.read((db) => earliestRunChecks(db, A_STEP));
    const next = Math.min(plans[0]?.dueAt ?? Infinity, slas[0]?.at ?? Infinity, runs[0]?.checkAt ?? Infinity);
    if (next > now) return next;

    const prospectus = new Prospectus(this.#engine.catalog);
    const outcomes = await Promise.allSettled([
      ...slas.filter(({ at }) => at <= now).map(({ id }) => this.#checkSla(id)),
      ...runs.filter(({ checkAt }) => checkAt <= now).map(({ id }) => this.#checkRun(id)),
      ...plans
        .filter(({ dueAt }) => dueAt <= now)
        .map((row) =>
          followExpectation(this.#engine, prospectus, row).catch((error: unknown) => {
            if (error instanceof Outage) throw error;
            this.#engine.log.error(describeBug(error), "What is expected of a job or a folder cannot be read");
            return dropExpectation(this.#engine, row);
          }),
        ),
    ]);
    this.#predictor.wake();
    for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
    return clock.now();
  }

  async #checkSla(id: string): Promise<void> {
    const { store, clock } = this.#engine;
    await store.write(async (tx) => {
      const [row, now] = [await readSla(tx, id), clock.now()];
      if (row) await stepSla(tx, row, now, (course) => course && advanceSla(course, now));
    });
  }

  async #checkRun(id: string): Promise<void> {
    const { clock, abort } = this.#engine;
    const run = await this.#records.use(id, async (record) => {
      const sampled = record.progress.watch?.attempt;
      const isSampled = sampled !== undefined && (sampled.sampleAt ?? Infinity) <= clock.now();
      const cpuSeen = isSampled ? await cpuTimeOf(this.#engine, record) : undefined;
      return remark(this.#records, id, (run) => {
        const [now, { watch }] = [clock.now(), run.progress];
        const attempt = isSampled && watch?.attempt?.number === sampled.number ? watch.attempt : undefined;
        return {
          // Only its visit may end it, since that may be about to start it.
          row: { checkAt: now + LOOK_AGAIN, ...(giveUpAt(run) <= now && { wakeAt: now }) },
          progress: attempt && { watch: { ...watch, attempt: { ...attempt, cpuSeen, sampleAt: undefined } } },
        };
      });
    });
    if (!run || isAborting(run.progress) || !groundToAbort(run.input.expected, run.progress.watch)) return;
    const since = this.#startedAt ?? 0;
    if ((run.row.startedAt ?? 0) < since && clock.now() < since + TIME_TO_REJOIN) return;
    await abort(id, "host:expect").catch((error: unknown) => {
      // It has ended by itself.
      if (!(error instanceof Rejection)) throw error;
    });
  }
}
