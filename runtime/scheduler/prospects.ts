// Whether a run's needs hold, and if not, what it waits for and whether that can still come.
import { describeEvent } from "./dated-events.js";
import type { Instance, Need, RunNeed } from "./needs.js";
import { type Milestone, describeSubject, hasReached } from "./subject.js";

/**
 * From the best to the worst. A need is `stalled` if it cannot hold until a person mends something, and `unneeded`
 * if it lies on a branch that the folder run has not taken.
 */
const PROSPECTS = ["holds", "waits", "stalled", "unneeded"] as const;
export type Prospect = (typeof PROSPECTS)[number];

/** What is known of another run. */
export interface Sighting {
  readonly status: string;
  readonly startedAt: number | null;
  readonly endedAt: number | null;
  readonly aside?: "stalled" | "unneeded" | null;
}

/** How one need on a run or an event stands. */
export interface Finding {
  readonly prospect: Prospect;
  /** Why it does not hold, if there is more to say than that it has not happened. */
  readonly remark?: string;
}

export interface Outlook {
  readonly prospect: Prospect;
  /** One phrase for each thing that is still lacking. */
  readonly lacking: readonly string[];
}

export const HOLDS: Finding = { prospect: "holds" };

export function outlookOf(need: Need, findingOf: (leaf: Need) => Finding): Outlook {
  if (!("needs" in need)) {
    const { prospect, remark } = findingOf(need);
    const phrase = need.kind === "event" ? describeEvent(need) : describeRunNeed(need);
    return { prospect, lacking: prospect === "holds" ? [] : [remark === undefined ? phrase : `${phrase} (${remark})`] };
  }
  const parts = need.needs.map((each) => outlookOf(each, findingOf));
  const ranks = parts.map(({ prospect }) => PROSPECTS.indexOf(prospect));
  const rank = need.kind === "any" ? ranks.reduce((a, b) => Math.min(a, b)) : ranks.reduce((a, b) => Math.max(a, b), 0);
  const prospect = PROSPECTS[rank] ?? "holds";
  if (prospect === "holds") return { prospect, lacking: [] };
  if (need.kind === "all") return { prospect, lacking: parts.flatMap(({ lacking }) => lacking) };
  return { prospect, lacking: [`either ${parts.map(({ lacking }) => lacking.join(" and ")).join(", or ")}`] };
}

/** From the runs that a job has within the folder run, the latest first. A cyclic job has several. */
export function findingAmongMembers(on: Milestone, runs: readonly [Sighting, ...Sighting[]]): Finding {
  if (runs.some((run) => hasReached(on, run))) return HOLDS;
  const [latest] = runs;
  if (latest.endedAt === null) {
    return latest.aside === "stalled"
      ? { prospect: "stalled", remark: "it is held up by a failure" }
      : { prospect: "waits" };
  }
  const amiss = runs.find(({ status, aside }) => status !== "ok" && aside !== "unneeded");
  return { prospect: amiss ? "stalled" : "unneeded", remark: `it ${describeStatus(amiss ?? latest)}` };
}

/** From the one run that an instance rule looks at. Another may always come. */
export function findingOfLatest(on: Milestone, run: Sighting | undefined): Finding {
  if (run && hasReached(on, run)) return HOLDS;
  return { prospect: "waits", remark: run && `its latest run ${describeStatus(run)}` };
}

function describeStatus({ status, endedAt }: Sighting): string {
  if (endedAt === null) return "is still going";
  return status === "ok" ? "succeeded" : status === "failed" ? "failed" : `was ${status}`;
}

const VERBS: Record<Milestone, string> = { started: "start", ended: "end", succeeded: "succeed", failed: "fail" };

function describeRunNeed({ of, server, on, instance, variable = "" }: RunNeed): string {
  const where = server === undefined ? "" : ` on the server "${server}"`;
  return `${describeSubject(of)}${where} to ${VERBS[on]}${describeSpan(instance, variable)}`;
}

function describeSpan(instance: Instance | "member", variable: string): string {
  if (instance.endsWith("last-run")) return " since the last run of this one";
  if (instance.endsWith("last-success")) return " since the last success of this one";
  if (instance.endsWith("in-cycle")) return " in this cycle";
  return instance.endsWith("variable") ? ` since the time in "${variable}"` : "";
}
