// A plan is marked stale in the commit that changes a document behind it, so no run follows one that no longer fits.
import { type Key, foldersAround } from "../../documents/index.js";
import type { PlannedQueue } from "../../protocol/index.js";
import type { QueueView } from "../../scheduler/index.js";
import { type Database, type PlanRow, allPlans, markPlanStale, namingQueues, plannedAmong } from "../../store/index.js";
import { wakeHoldouts } from "./holdouts.js";
import type { PlanSettings } from "./settings.js";

const BEHIND_EVERY_PLAN = new Set(["queue", "calendar", "schedule", "folder"]);
const BATCH = 500;

/** After the documents have been stored or removed. */
export async function outdatePlans(tx: Database, changed: readonly Key[], now: number): Promise<void> {
  const shared = changed.find(({ kind }) => BEHIND_EVERY_PLAN.has(kind));
  const jobs = changed.filter(({ kind }) => kind === "job").map(({ name }) => name);
  if (!shared && jobs.length === 0) return;
  const plans = await allPlans(tx);
  // Overrides outlast staleness, but end with their queue's `heuristic`.
  let isFelt = plans.length > 0 && changed.some(({ kind }) => kind === "queue");
  for (const { id, state, stale, endsAt } of plans) {
    if (state !== "shown" || stale !== null || endsAt <= now) continue;
    const culprit = shared ?? (await jobBehind(tx, id, jobs));
    if (!culprit) continue;
    await markPlanStale(tx, id, `the ${culprit.kind} "${culprit.name}" has changed since it was made`);
    isFelt = true;
  }
  if (isFelt) await wakeHoldouts(tx);
}

/** One that the plan has, or that now goes to a queue. */
async function jobBehind(tx: Database, planId: string, jobs: readonly string[]): Promise<Key | undefined> {
  for (let start = 0; start < jobs.length; start += BATCH) {
    const batch = jobs.slice(start, start + BATCH);
    const folders = new Set(await namingQueues(tx, "folder", [...new Set(batch.flatMap(foldersAround))]));
    const name =
      batch.find((job) => foldersAround(job).some((folder) => folders.has(folder))) ??
      (await namingQueues(tx, "job", batch))[0] ??
      (await plannedAmong(tx, planId, batch));
    if (name !== undefined) return { kind: "job", name };
  }
  return undefined;
}

/** Why no queue follows the plan. */
export function staleness(plan: PlanRow, { enabled }: PlanSettings, now: number): string | null {
  if (!enabled) return "heuristic allocation is off";
  return plan.endsAt <= now ? "its day is over" : plan.stale;
}

type StoredQueue = Omit<PlannedQueue, "stale">;

export function queuesIn(plan: PlanRow): StoredQueue[] {
  return JSON.parse(plan.queues) as StoredQueue[];
}

/** The plan counts on each member that it did not leave out. `view` is the queue as it is now. */
export function staleForQueue({ members }: StoredQueue, view: QueueView | undefined): string | null {
  const working = new Set(view?.members.filter(({ presence }) => presence === "up").map(({ name }) => name));
  const gone = members.find(({ name, leftOut }) => leftOut === null && !working.has(name));
  return gone ? `it counts on the queue "${gone.name}", whose worker is not up` : null;
}
