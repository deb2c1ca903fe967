// A forecast, within the process that works it out.
import { localTime } from "../../calendar/index.js";
import {
  type Head,
  type Plan,
  type StoredRevision,
  batchesOf,
  faultInName,
  revisionsIn,
} from "../../documents/index.js";
import { Roster, type Scope, explain, forecastChanges, forecastDays, forecastStarts } from "../../forecast/index.js";
import type {
  Explanation,
  ForecastChanges,
  ForecastDays,
  ForecastPage,
  ForecastQuery,
  ForecastRange,
  WhyQuery,
} from "../../protocol/index.js";
import type { BusinessClock } from "../../scheduler/index.js";
import type { Answers, ApplyInput } from "../catalog/index.js";

export type ForecastRequest =
  | { readonly of: "starts"; readonly query: ForecastQuery }
  | { readonly of: "days"; readonly query: ForecastRange }
  | { readonly of: "why"; readonly query: WhyQuery }
  | { readonly of: "changes"; readonly query: ForecastQuery; readonly input: ApplyInput };

export interface ForecastAnswers {
  starts: ForecastPage;
  days: ForecastDays;
  why: Explanation;
  changes: ForecastChanges;
}

export interface ForecastTask {
  readonly request: ForecastRequest;
  readonly clock: BusinessClock;
  readonly now: number;
  /** Of the catalog. */
  readonly version: number;
  /** The same for those who see the same. */
  readonly reader: string;
}

type Stored = Pick<Answers, "find" | "open" | "list">;

/** So that the next page need not read every job again. It goes with the process, once that is idle. */
let last: { key: string; roster: Roster } | undefined;

export async function performForecast(
  { request, clock, now, version, reader }: ForecastTask,
  stored: Stored,
  plan: (input: ApplyInput & { now: number }) => Promise<Plan>,
): Promise<ForecastAnswers[keyof ForecastAnswers]> {
  const { job, folder } = request.query;
  const key = JSON.stringify([version, reader, job, folder]);
  if (last?.key !== key) last = { key, roster: new Roster(await revisionsFor({ job, folder }, stored), clock) };
  const [{ roster }, today] = [last, localTime(now, clock.zone).day];
  if (request.of === "starts") return forecastStarts(roster, request.query, today);
  if (request.of === "days") return forecastDays(roster, request.query, today);
  if (request.of === "why") return explain(roster, request.query, today);
  const planned = await plan({ ...request.input, now });
  const page = forecastChanges(roster, roster.with(revisionsIn(planned)), request.query, today);
  const further = page.warnings.filter(({ message }) => !planned.warnings.some((each) => each.message === message));
  return { ...page, warnings: [...planned.warnings, ...further] };
}

export async function revisionsFor({ job, folder }: Scope, stored: Stored): Promise<StoredRevision[]> {
  const revisions: StoredRevision[] = [];
  async function take(heads: readonly (Head & { hidden?: boolean })[]): Promise<void> {
    const hidden = new Set(heads.filter((head) => head.hidden).map(({ id }) => id));
    // A hidden folder or calendar still decides when the jobs that can be seen start.
    for (const batch of batchesOf(heads.filter(({ id, kind }) => kind !== "job" || !hidden.has(id)))) {
      const contents = await stored.open(batch);
      batch.forEach(({ id, kind, name }, index) => {
        const { json = "", files } = contents[index] ?? {};
        revisions.push({ kind, name, content: { json, files }, hidden: hidden.has(id) });
      });
    }
  }
  async function takeAll(kind: string, within?: string): Promise<void> {
    for (let heads = await stored.list({ kind, folder: within }); heads.length > 0;) {
      await take(heads);
      heads = await stored.list({ kind, folder: within, after: heads.at(-1)?.name });
    }
  }
  for (const kind of ["calendar", "schedule", "folder"]) await takeAll(kind);
  if (faultInName(job ?? folder ?? "all")) return revisions;
  if (job === undefined) await takeAll("job", folder);
  else await take(await stored.find({ named: [{ kind: "job", name: job }] }));
  return revisions;
}
