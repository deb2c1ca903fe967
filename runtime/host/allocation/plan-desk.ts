// What people see of the plans, and what they may change.
import { formatDay, formatTime, parseDay } from "../../calendar/index.js";
import { listWords } from "../../definitions/index.js";
import type { Alternative } from "../../forecast/index.js";
import {
  type Allocation,
  type AllocationChange,
  type AllocationPlan,
  type Page,
  type PlanEntriesQuery,
  type PlanEntry,
  type PlanOverride,
  toPage,
} from "../../protocol/index.js";
import { businessDayAt } from "../../scheduler/index.js";
import {
  type OverriddenEntry,
  type PlanRow,
  allPlans,
  allQueues,
  announce,
  listPlanEntries,
  planAt,
  planEntryBy,
  recordEvent,
  waitersOfJob,
  wakeRuns,
  writeFact,
  writeOverride,
} from "../../store/index.js";
import type { Rights } from "../access/rights.js";
import { dayRulesOf } from "../crew/site.js";
import type { Principal } from "../principal.js";
import { surveyFamily } from "../queues/family.js";
import { Rejection, badValue } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { wakeHoldouts } from "./holdouts.js";
import type { Planner } from "./planner.js";
import { heuristicQueues } from "./queue-facts.js";
import { readPlanSettings, timeOfPlanning } from "./settings.js";
import { queuesIn, staleForQueue, staleness } from "./staleness.js";

const toInstant = (time: number): string => new Date(time).toISOString();

/** Each method throws InvalidInput, or a Rejection. */
export class PlanDesk {
  readonly #engine: Engine;
  readonly #planner: Planner;

  constructor(engine: Engine, planner: Planner) {
    this.#engine = engine;
    this.#planner = planner;
  }

  async settings(): Promise<Allocation> {
    const { store, clock } = this.#engine;
    const [settings, rules] = [await store.read(readPlanSettings), await dayRulesOf(this.#engine)];
    return {
      enabled: settings.enabled,
      at: formatTime(timeOfPlanning(settings, rules)),
      zone: rules.zone,
      today: formatDay(businessDayAt(clock.now(), rules)),
      dates: (await store.read(allPlans)).filter(({ state }) => state === "shown").map(({ date }) => date),
    };
  }

  async configure(change: AllocationChange, { name: actor }: Principal): Promise<Allocation> {
    const { store, clock, wake } = this.#engine;
    await store.write(async (tx) => {
      const old = await readPlanSettings(tx);
      const { enabled = old.enabled, at = old.at } = change;
      if (enabled === old.enabled && at === old.at) return;
      await writeFact(tx, "allocation", JSON.stringify({ enabled, at }));
      announce(tx, "allocation");
      await wakeHoldouts(tx);
      await recordEvent(tx, {
        at: clock.now(),
        type: "allocation.configured",
        subject: "host",
        actor,
        data: { enabled, at },
      });
    });
    wake();
    return this.settings();
  }

  async plan(date: string | undefined, rights: Rights): Promise<AllocationPlan> {
    const { store, clock } = this.#engine;
    const plan = await this.#find(date);
    const stale = staleness(plan, await store.read(readPlanSettings), clock.now());
    const { views } = await store.read(async (db) => surveyFamily(db, await allQueues(db), clock.now(), false));
    const queues = queuesIn(plan)
      .filter(({ name }) => rights.may("read", { kind: "queue", name }))
      .map((queue) => ({ ...queue, stale: stale ?? staleForQueue(queue, views.get(queue.name)) }));
    const { madeBy, version } = plan;
    const [from, to, madeAt] = [toInstant(plan.beginsAt), toInstant(plan.endsAt), toInstant(plan.madeAt)];
    return { date: plan.date, from, to, madeAt, madeBy, version, stale, queues };
  }

  async replan(date: string | undefined, rights: Rights): Promise<AllocationPlan> {
    const { enabled, today } = await this.settings();
    const [first, day] = [parseDay(today) ?? 0, parseDay(date ?? today) ?? 0];
    if (day !== first && day !== first + 1)
      throw badValue("date", `only today and tomorrow can be planned: ${today} and ${formatDay(first + 1)}`);
    const queues = await this.#engine.store.read(heuristicQueues);
    if (!queues.every((name) => rights.may("manage", { kind: "queue", name })))
      throw new Rejection("forbidden", "This needs the manage permission on each heuristic queue.");
    if (!enabled) throw new Rejection("conflict", "Heuristic allocation is off for this installation.");
    if (queues.length === 0)
      throw new Rejection("conflict", 'No queue has "heuristic: true", so there is nothing to plan.');
    await this.#planner.make(day, rights.name);
    return this.plan(formatDay(day), rights);
  }

  async entries({ date, queue, job, limit, after }: PlanEntriesQuery, rights: Rights): Promise<Page<PlanEntry>> {
    const plan = await this.#find(date);
    const planned = queuesIn(plan).find(({ name }) => name === queue && rights.may("read", { kind: "queue", name }));
    if (queue !== undefined && !planned) throw new Rejection("missing", `The plan has no heuristic queue "${queue}".`);
    const queues = planned && [planned, ...planned.members].map(({ name }) => name);
    const filter = { queues, job, after: placeIn(after), scope: rights.scope, limit: limit + 1 };
    const rows = await this.#engine.store.read((db) => listPlanEntries(db, plan.id, filter));
    return toPage(rows.map(toEntry), limit, (entry) => `${Date.parse(entry.at)} ${entry.job}`);
  }

  async override({ job, at: written, member }: PlanOverride, rights: Rights): Promise<PlanEntry> {
    const { store, clock, wake } = this.#engine;
    const at = Date.parse(written);
    const outcome = await store.write(async (tx) => {
      const plan = await planAt(tx, at);
      const entry = plan && (await planEntryBy(tx, plan.id, job, at));
      if (entry?.at !== at || !rights.may("read", { kind: "job", name: job }) || !rights.may("read", queueOf(entry)))
        return new Rejection("missing", `No plan has a start of "${job}" at ${toInstant(at)}.`);
      const obstacle = obstacleTo(entry, member, rights);
      if (obstacle || member === entry.chosen) return obstacle ?? entry;
      const [now, actor] = [clock.now(), rights.name];
      await writeOverride(tx, entry, member === null ? undefined : { member, madeAt: now, madeBy: actor });
      await wakeRuns(tx, await waitersOfJob(tx, entry.queue, job));
      const data = { job, at: toInstant(at), member };
      await recordEvent(tx, { at: now, type: "allocation.overridden", subject: `queue/${entry.queue}`, actor, data });
      return { ...entry, chosen: member, chosenAt: now, chosenBy: actor };
    });
    if (outcome instanceof Error) throw outcome;
    wake();
    return toEntry(outcome);
  }

  async #find(asked: string | undefined): Promise<PlanRow> {
    const { store, clock } = this.#engine;
    const date = asked ?? formatDay(businessDayAt(clock.now(), await dayRulesOf(this.#engine)));
    const plan = (await store.read(allPlans)).find((each) => each.date === date && each.state === "shown");
    if (!plan)
      throw new Rejection("missing", `There is no plan for ${date}. Only queues with "heuristic: true" are planned.`);
    return plan;
  }
}

function queueOf({ queue }: OverriddenEntry): { kind: "queue"; name: string } {
  return { kind: "queue", name: queue };
}

function obstacleTo(entry: OverriddenEntry, member: string | null, rights: Rights): Error | undefined {
  const { job, queue, fixed } = entry;
  if (!rights.may("manage", queueOf(entry)))
    return new Rejection("forbidden", `This needs the manage permission on the queue "${queue}".`);
  if (fixed)
    return new Rejection("conflict", `The job "${job}" names the queue "${queue}" itself, so no member is chosen.`);
  const { choices } = toEntry(entry);
  if (member === null || choices.includes(member)) return undefined;
  const names = choices.map((name) => `"${name}"`);
  const fix = names.length > 0 ? `Choose ${listWords(names, "or")}.` : undefined;
  return badValue("member", `the plan knows no member "${member}" of the queue "${queue}" that can take this job`, fix);
}

function toEntry(row: OverriddenEntry): PlanEntry {
  const { job, queue, basis, chosen, chosenAt, chosenBy } = row;
  const choices = JSON.parse(row.choices) as Alternative[];
  const choice = choices.find(({ member }) => member === chosen);
  return {
    job,
    at: toInstant(row.at),
    queue,
    fixed: row.fixed === 1,
    member: choice?.member ?? row.member,
    plannedMember: row.member,
    choices: choices.map(({ member }) => member),
    start: toInstant(row.startAt),
    end: toInstant(choice ? row.startAt + choice.length : row.endAt),
    basis,
    reason: row.reason,
    override: choice ? { by: chosenBy ?? "", at: toInstant(chosenAt ?? 0) } : null,
  };
}

function placeIn(after: string | undefined): [number, string] | undefined {
  if (after === undefined) return undefined;
  const [, time, job] = /^(\d{1,15}) (\P{Cc}+)$/u.exec(after) ?? [];
  if (job === undefined) throw badValue("query.after", 'it is not the "next" of a page');
  return [Number(time), job];
}
