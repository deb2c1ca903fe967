// The runs that make up a folder run. All are made at once, at every depth, so that each can tell who is part of it.
import { parseDay } from "../../calendar/index.js";
import { Refusal } from "../../definitions/index.js";
import { foldersAround } from "../../documents/index.js";
import { hasEnded } from "../../protocol/index.js";
import { type Order, Timing, dueAtOf, timesOf } from "../../scheduler/index.js";
import type { RunData } from "../runs/change.js";
import type { Engine } from "../runs/engine.js";
import { newRunId } from "../runs/id.js";
import type { BareRun } from "./bare-run.js";

/** They are stored in one commit. */
export const MOST_MEMBERS = 20_000;

interface Level {
  readonly timing: Timing;
  /** Undefined if this folder stays out of the run. */
  readonly within: Order["within"];
  readonly dueAt: number;
}

/** Empty for any run but that of a folder whose members are yet to be made. Throws a Refusal past the limit. */
export async function membersFor({ catalog, clock }: Engine, run: RunData): Promise<BareRun[]> {
  const { row, input, progress } = run;
  if (row.folder === null || !progress.unexpanded || hasEnded(row)) return [];
  const {
    cause,
    variables,
    values,
    depth,
    alerted,
    queue,
    everyMember,
    within = [],
  } = input.order ?? { cause: row.cause };
  const inLaterRound = input.order?.inLaterRound ?? ((input.order?.round ?? 1) > 1 || undefined);
  const { scheduledFor, terms: { window } = {} } = input;
  const common = {
    cause,
    variables,
    values,
    depth,
    inLaterRound,
    alerted,
    queue,
    everyMember,
    date: row.date ?? undefined,
    day: window?.day,
  };
  const site = await catalog.blueprints.site();
  const day = parseDay(row.date ?? "") ?? 0;
  const top = {
    timing: Timing.of((await catalog.open(input.pins)).levels, site),
    within: [...within, { id: row.id, name: row.folder }],
    dueAt: dueAtOf(input),
  };
  const levels = new Map<string, Level>([[row.folder, top]]);
  const members: BareRun[] = [];
  for (const kind of ["folder", "job"] as const) {
    for await (const own of catalog.blueprints.below(kind, row.folder)) {
      const outer = levels.get(foldersAround(own.name).findLast((name) => levels.has(name)) ?? "") ?? top;
      const timing = new Timing(own, outer.timing, site);
      const joins = outer.within && !own.disabled && timing.joinsOn(day) && (!own.paused || cause === "manual");
      const id = newRunId(clock);
      const { skipped } = timing;
      const inner = joins && skipped === undefined ? [...outer.within, { id, name: own.name }] : undefined;
      const order = { ...common, within: outer.within, readyAt: outer.dueAt > scheduledFor ? outer.dueAt : undefined };
      if (kind === "folder") {
        const terms = inner && timesOf(timing, order, scheduledFor, clock.now());
        levels.set(own.name, { timing, within: inner, dueAt: dueAtOf({ scheduledFor, order, terms }) });
      }
      if (!joins) continue;
      members.push({
        id,
        subject: { kind, name: own.name },
        order,
        by: row.createdBy,
        scheduledFor,
        cycle: row.cycle,
        hasMembers: true,
        skipped,
      });
      if (members.length > MOST_MEMBERS)
        throw new Refusal(`a folder run can have at most ${MOST_MEMBERS} jobs and folders`);
    }
  }
  return members;
}
