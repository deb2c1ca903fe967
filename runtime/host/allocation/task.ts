// A day's plan, within the process that works it out.
import type { Day } from "../../calendar/index.js";
import {
  type Choosing,
  Lengths,
  type PlannedStart,
  type QueueFacts,
  Roster,
  type Sample,
  demandOf,
  planDay,
} from "../../forecast/index.js";
import type { BusinessClock } from "../../scheduler/index.js";
import type { Answers } from "../catalog/index.js";
import { revisionsFor } from "../forecast/task.js";

export interface AllocationTask {
  readonly day: Day;
  readonly clock: BusinessClock;
  readonly queues: readonly QueueFacts[];
  readonly overrides: readonly Choosing[];
}

const JOBS_A_QUESTION = 50;

export async function performAllocation(
  { day, clock, queues, overrides }: AllocationTask,
  stored: Pick<Answers, "find" | "open" | "list" | "pasts">,
): Promise<PlannedStart[]> {
  const names = queues.flatMap(({ name, members }) => [name, ...members.map((member) => member.name)]);
  const starts = demandOf(new Roster(await revisionsFor({}, stored), clock), day, new Set(names));
  const jobs = [...new Set(starts.flatMap(({ subject }) => (subject.kind === "job" ? subject.name : [])))];
  const samples = new Map<string, Sample[]>();
  for (let first = 0; first < jobs.length; first += JOBS_A_QUESTION)
    for (const [job, past] of await stored.pasts(jobs.slice(first, first + JOBS_A_QUESTION))) samples.set(job, past);
  return planDay(starts, queues, new Lengths(samples), overrides);
}
