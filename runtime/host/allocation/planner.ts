// Makes the plans. One is worked out in another process, stored as a draft in small commits, and shown by one more. So
// a crash leaves the old plan or the new one, and a draft that the next plan of its date discards.
import { join } from "node:path";
import { DAY, type Day, formatDay } from "../../calendar/index.js";
import { InvalidInput } from "../../definitions/index.js";
import { type PlannedStart, RUNS_REMEMBERED, type Sample } from "../../forecast/index.js";
import type { PlannedQueue } from "../../protocol/index.js";
import { type BusinessClock, businessDayAt, startOf } from "../../scheduler/index.js";
import {
  type Database,
  type PlanEntryRow,
  type PlanRow,
  addPlan,
  addPlanEntries,
  allPlans,
  allQueues,
  catalogVersion,
  discardPlansBefore,
  listDocuments,
  markPlanStale,
  overridesBetween,
  pastLengths,
  recordEvent,
  removeSomeOfPlan,
  showPlan,
} from "../../store/index.js";
import { type Answers, Checker, StoredShelf, Turns, checkLimitsFor, headOf } from "../catalog/index.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { dayRulesOf } from "../crew/site.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { newRunId } from "../runs/id.js";
import { wakeHoldouts } from "./holdouts.js";
import { factsOfQueues, heuristicQueues } from "./queue-facts.js";
import { readPlanSettings, whenPlanned } from "./settings.js";
import type { AllocationTask } from "./task.js";

const ROWS_A_COMMIT = 500;
const KEPT = 2 * DAY;
const TIME_TO_PLAN = 180_000;
const AFTER_REFUSAL = 60_000;
/** Documents that are applied in several requests get one plan. */
const AFTER_CHANGE = 2000;

export class Planner {
  /** How many plans another process is working out. */
  underWay = 0;
  readonly #engine: Engine;
  readonly #checker: Checker;
  readonly #alarm: DutyAlarm;
  readonly #turns = new Turns(1);
  #stopListening: (() => void)[] = [];

  constructor(engine: Engine) {
    const { folder, limits } = engine.settings;
    this.#engine = engine;
    const checkLimits = { ...checkLimitsFor(limits), time: TIME_TO_PLAN };
    this.#checker = new Checker(join(folder, "plugins", "planning"), limits, checkLimits);
    this.#alarm = new DutyAlarm(engine, () => this.#turns.take(() => this.#makeWhatIsDue()));
  }

  start(): void {
    const { store, clock } = this.#engine;
    const look = (): void => this.#alarm.set(clock.now() + AFTER_CHANGE);
    this.#stopListening = [store.onNews("documents", look), store.onNews("allocation", look)];
    look();
  }

  async stop(): Promise<void> {
    for (const stop of this.#stopListening) stop();
    this.#checker.close();
    await this.#alarm.stop();
    await this.#turns.take(() => Promise.resolve());
  }

  /** Throws InvalidInput, or a Rejection. The old plan then stays. */
  make(day: Day, actor: string): Promise<void> {
    return this.#turns.take(async () => {
      await this.#make(day, await dayRulesOf(this.#engine), actor);
      await this.#tidy();
    });
  }

  async #makeWhatIsDue(): Promise<number | undefined> {
    const { store, clock, log } = this.#engine;
    const settings = await store.read(readPlanSettings);
    if (!settings.enabled || (await store.read(heuristicQueues)).length === 0)
      return (await this.#tidy()) ? clock.now() + DAY : undefined;
    const rules = await dayRulesOf(this.#engine);
    let day = businessDayAt(clock.now(), rules);
    for (const today = day; whenPlanned(day, settings, rules) <= clock.now(); day++) {
      const plan = (await store.read(allPlans)).find(({ date, state }) => date === formatDay(day) && state === "shown");
      // One that was made on demand, hours ahead, lacks the latest runs.
      if (plan && (day === today || plan.madeAt >= whenPlanned(day, settings, rules))) continue;
      try {
        await this.#make(day, rules);
      } catch (error) {
        if (!(error instanceof InvalidInput || error instanceof Rejection)) throw error;
        if (error instanceof Rejection && error.kind !== "too-large") return clock.now() + AFTER_REFUSAL;
        const cause = error instanceof InvalidInput ? (error.problems[0]?.message ?? "") : error.message;
        log.warn({ date: formatDay(day), cause }, "A day could not be planned");
        await this.#store({ ...this.#draft(day, rules), stale: `it could not be made (${cause})` }, []);
      }
    }
    await this.#tidy();
    return whenPlanned(day, settings, rules);
  }

  #draft(day: Day, rules: BusinessClock, actor?: string): PlanRow {
    const { clock } = this.#engine;
    const [beginsAt, endsAt] = [startOf(day, rules), startOf(day + 1, rules)];
    const making = { madeAt: clock.now(), madeBy: actor ?? null, version: 0, stale: null, queues: "[]" };
    return { id: newRunId(clock), date: formatDay(day), state: "draft", beginsAt, endsAt, ...making };
  }

  async #make(day: Day, rules: BusinessClock, actor?: string, isLastTry = false): Promise<void> {
    const { store, clock } = this.#engine;
    const draft = this.#draft(day, rules, actor);
    const edition = await store.read(editionOf);
    const span = { from: draft.beginsAt, to: draft.endsAt + DAY };
    const queues = await store.read((db) => factsOfQueues(db, span, clock.now()));
    const overrides = await store.read((db) => overridesBetween(db, draft.beginsAt, draft.endsAt));
    const starts = await this.#workOut({ day, clock: rules, queues, overrides });
    if (!isLastTry && edition !== (await store.read(editionOf))) return this.#make(day, rules, actor, true);
    const shown = queues.map(({ name, members }): Omit<PlannedQueue, "stale"> => ({
      name,
      members: members.map(({ name: member, limit, leftOut }) => ({ name: member, limit, leftOut })),
    }));
    await this.#store({ ...draft, queues: JSON.stringify(shown) }, starts, edition);
  }

  #workOut(given: AllocationTask): Promise<PlannedStart[]> {
    const { store } = this.#engine;
    const shelf = new StoredShelf(this.#engine);
    const answers: Partial<Answers> = {
      find: (search) => shelf.find(search),
      open: (heads) => shelf.open(heads),
      list: async ({ kind, ...where }) =>
        (await store.read((db) => listDocuments(db, kind, { ...where, limit: ROWS_A_COMMIT }))).map(headOf),
      async pasts(jobs) {
        const pasts: [string, Sample[]][] = [];
        for (const job of jobs) pasts.push([job, await store.read((db) => pastLengths(db, job, RUNS_REMEMBERED))]);
        return pasts;
      },
    };
    this.underWay++;
    return this.#checker.run({ task: "allocation", given }, 0, answers).finally(() => this.underWay--);
  }

  /** `edition` is that of the documents from which it was made. It gives way to a later plan of another host. */
  async #store(plan: PlanRow, starts: readonly PlannedStart[], edition?: string): Promise<void> {
    const { store, clock, wake } = this.#engine;
    if (!(await store.write((tx) => addPlan(tx, plan)))) return;
    for (let first = 0; first < starts.length; first += ROWS_A_COMMIT) {
      const rows = starts.slice(first, first + ROWS_A_COMMIT).map((start) => rowOf(plan.id, start));
      if (!(await store.write((tx) => addPlanEntries(tx, plan.id, rows)))) return;
    }
    await store.write(async (tx) => {
      if (!(await showPlan(tx, plan))) return;
      if (edition !== undefined && edition !== (await editionOf(tx)))
        await markPlanStale(tx, plan.id, "documents changed while it was made");
      await wakeHoldouts(tx);
      const [actor, data] = [plan.madeBy ?? undefined, { date: plan.date }];
      await recordEvent(tx, { at: clock.now(), type: "allocation.planned", subject: "host", actor, data });
    });
    wake();
  }

  /** False if no plan is left. */
  async #tidy(): Promise<boolean> {
    const { store, clock } = this.#engine;
    const cutoff = clock.now() - KEPT;
    const plans = await store.read(allPlans);
    if (plans.some(({ endsAt }) => endsAt <= cutoff)) await store.write((tx) => discardPlansBefore(tx, cutoff));
    for (const { id, state, endsAt } of plans)
      if (state === "discarded" || endsAt <= cutoff)
        while (await store.write((tx) => removeSomeOfPlan(tx, id, ROWS_A_COMMIT)));
    return plans.length > 0;
  }
}

/** The rows of queues follow their documents in a later commit, so they count by themselves. */
async function editionOf(db: Database): Promise<string> {
  return JSON.stringify([await catalogVersion(db), (await allQueues(db)).map(({ definition }) => definition)]);
}

function rowOf(planId: string, { isFixed, choices, ...start }: PlannedStart): PlanEntryRow {
  return { planId, ...start, fixed: Number(isFixed), choices: JSON.stringify(choices) };
}
