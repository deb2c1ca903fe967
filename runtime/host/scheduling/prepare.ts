// From a run's order and its documents to its terms and its values.
import { InvalidInput, Refusal } from "../../definitions/index.js";
import {
  type Order,
  type Terms,
  Timing,
  bearsOnStart,
  businessDayAt,
  dueAtOf,
  hasGate,
  renewedExpected,
  termsOf,
} from "../../scheduler/index.js";
import type { Pinned, Pins } from "../catalog/index.js";
import { pinsOnMember } from "../queues/variables.js";
import { type Change, type RunData, applied, followedBy } from "../runs/change.js";
import { expectedOfRun } from "../expectations/expected-of-run.js";
import { type Result, ended } from "../runs/endings.js";
import type { Engine } from "../runs/engine.js";
import type { RunRecord } from "../runs/record.js";
import type { RunInput, RunProgress } from "../runs/stored.js";
import { sceneOf } from "../runs/scene.js";
import { resolveForActions, resolveRun } from "../variables/resolve.js";
import { subjectOf } from "./bare-run.js";
import { disabledLevel } from "./disabled.js";

export interface Settled {
  readonly date: string;
  readonly cycle: string;
  readonly input: Pick<RunInput, "terms" | "zone" | "expected">;
  readonly progress: Pick<RunProgress, "gate" | "unseen" | "unexpanded" | "unresolved" | "unconfirmed">;
}

export interface Unsettled {
  readonly id: string;
  readonly order: Order;
  readonly scheduledFor: number;
  readonly cycle: string | null;
}

/** Throws a Refusal if a date that its documents name does not exist. */
export async function settle(engine: Engine, pinned: Pinned, run: Unsettled): Promise<Settled> {
  const { catalog, clock } = engine;
  const { id, order, scheduledFor } = run;
  const site = await catalog.blueprints.site();
  const timing = Timing.of(pinned.levels, site);
  const { date, terms } = termsOf(timing, order, scheduledFor, clock.now());
  const kind = pinned.isFolder ? "folder" : "job";
  const isPart = order.partOf !== undefined;
  const ofWhole =
    (timing.own.expect ?? timing.own.sla)
      ? await expectedOfRun(engine, timing, { kind, order, date, dueAt: dueAtOf({ scheduledFor, order, terms }) })
      : undefined;
  const expected = !isPart ? ofWhole : ofWhole?.maxWait === undefined ? undefined : { maxWait: ofWhole.maxWait };
  const gated = hasGate(terms, order) || pinned.isFolder || bearsOnStart(expected);
  return {
    date,
    cycle: timing.own.newCycle && !isPart && (order.round ?? 1) === 1 ? id : (run.cycle ?? date),
    input: {
      terms: gated || terms.repeat || terms.reactions || terms.priority ? terms : undefined,
      expected,
      zone: timing.zone === site.zone ? undefined : timing.zone,
    },
    progress: {
      ...(gated && { gate: "all", unseen: true, unresolved: true }),
      unexpanded: pinned.isFolder || undefined,
      // Only the first round of a cyclic run asks for a confirmation.
      unconfirmed: (timing.own.confirm && !isPart && order.round === undefined) || undefined,
    },
  };
}

/** For a run whose documents give it none. */
export async function plainTerms({ catalog }: Engine, input: Pick<RunInput, "zone" | "scheduledFor">): Promise<Terms> {
  const { newDay, zone: ofHost } = await catalog.blueprints.site();
  const clock = { zone: input.zone ?? ofHost, newDay };
  return { window: { ...clock, day: businessDayAt(input.scheduledFor, clock) } };
}

/** For the run of a plug-in without a job. */
export async function sentTo(
  engine: Engine,
  queue: string,
  now: number,
): Promise<Partial<Settled> & Pick<Settled, "progress">> {
  const terms = { ...(await plainTerms(engine, { scheduledFor: now })), queue };
  return { input: { terms }, progress: { gate: "all", unresolved: true } };
}

/** What makes a bare run whole, or ends it. */
export async function preparation(engine: Engine, { row, input }: RunData): Promise<(run: RunData) => Change> {
  const { catalog, clock } = engine;
  const end = (result: Result) => (run: RunData) => ended(run, result, clock.now());
  const { kind, name } = subjectOf(row) ?? { kind: "job", name: "" };
  const { order = { cause: row.cause }, scheduledFor } = input;
  let pins: Pins;
  try {
    const isFirstOfPart = row.part !== null && row.attempt === 1;
    pins = isFirstOfPart ? input.pins : await catalog.pin(kind === "job" ? { job: name } : { folder: name });
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error;
    return end({ status: "skipped", reason: `The ${kind} has been deleted`, why: "unstartable" });
  }
  try {
    const pinned = await catalog.open(pins);
    const off = await disabledLevel(engine, pinned);
    if (off) {
      const skip = end({ status: "skipped", reason: `The ${off.kind} "${off.name}" is disabled` });
      // As if it had been left out of its folder run from the start.
      return (run) =>
        followedBy(run, skip(run), () => ({
          row: { aside: row.within === null || row.part !== null ? null : "unneeded" },
        }));
    }
    const settled = await settle(engine, pinned, { id: row.id, order, scheduledFor, cycle: row.cycle });
    return (run) => ({
      row: { date: settled.date, cycle: settled.cycle, queue: settled.input.terms?.queue ?? null, ...usedBy(pinned) },
      input: renewedInput(run.input, settled, pins),
      progress: {
        gate: settled.progress.gate,
        unconfirmed: settled.progress.unconfirmed,
        unprepared: undefined,
        unresolved: true,
      },
      details: { revisions: pinned.revisions },
      prepares: true,
    });
  } catch (error) {
    return end(cannotStart(error));
  }
}

export function renewedInput(input: RunInput, settled: Settled | undefined, pins: Pins): RunInput {
  return { ...input, ...settled?.input, expected: renewedExpected(input.expected, settled?.input.expected), pins };
}

export function usedBy({ plugin, connection, job, isFolder }: Pinned): {
  plugin: string | null;
  connection: string | null;
} {
  return { plugin: isFolder || job?.isCommand ? null : plugin.name, connection: connection?.name ?? null };
}

/**
 * A run's values are resolved when nothing keeps it waiting any more, so that they see what earlier runs have set.
 * Some are resolved again as each further attempt begins.
 */
export async function resolution(engine: Engine, record: RunRecord): Promise<(run: RunData) => Change> {
  const { store, clock } = engine;
  const { given, terms: { reactions } = {} } = record.input;
  // What was resolved for one member does not hold on another that has variables of its own.
  const moved = await pinsOnMember(engine, record);
  const pins = moved ?? record.input.pins;
  const last = record.progress.unresolved || moved ? undefined : record.input;
  const progress = { unresolved: undefined, stale: undefined };
  // A value that is missing on the machine makes the run wait, and is for the caller.
  const scene = await sceneOf(
    engine,
    moved ? applied(record, { input: { ...record.input, pins } }) : record,
    last && clock.now(),
  );
  try {
    const resolved = await resolveRun(store, scene, { given, reactions, last });
    return ({ input }) => ({ input: { ...input, ...resolved.input, pins }, progress });
  } catch (error) {
    const result = cannotStart(error);
    // Nobody is there to be told of a value that no longer resolves, so then they all stay.
    if (last) return () => ({ progress });
    const variables = await resolveForActions(store, scene, reactions, false);
    return (run) => ({ ...ended(run, result, clock.now()), input: { ...run.input, variables } });
  }
}

export function cannotStart(error: unknown): Result {
  if (!(error instanceof Refusal || error instanceof InvalidInput)) throw error;
  const causes = error instanceof Refusal ? [error] : error.problems;
  return {
    status: "failed",
    reason: `It cannot start: ${causes.map(({ message }) => message).join("; ")}`,
    why: "unstartable",
  };
}
