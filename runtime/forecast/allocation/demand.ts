// The starts of one business day that go to some queues, with all that they wait for.
import { type Day, localTime } from "../../calendar/index.js";
import { foldersAround, idOf } from "../../documents/index.js";
import {
  type Need,
  type Subject,
  type Timing,
  type Window,
  compileNeeds,
  startOf,
  windowOf,
} from "../../scheduler/index.js";
import { badQuery } from "../range.js";
import type { Roster } from "../roster.js";
import { levelsOf } from "../track.js";

export const MOST_PLANNED_STARTS = 100_000;

export interface Start {
  /** A folder's stands for its end, which comes with that of its last job. */
  readonly subject: Subject;
  readonly timing: Timing;
  readonly at: number;
  readonly date: Day;
  readonly window: Window;
  /** Indexes of the starts that must have ended. */
  readonly after: number[];
}

/** Throws InvalidInput past the limit. */
export function demandOf(roster: Roster, day: Day, queues: ReadonlySet<string>): Start[] {
  const [from, to] = [startOf(day, roster.clock), startOf(day + 1, roster.clock)];
  const starts: Start[] = [];
  const known = new Map<string, number[]>();
  const instants = new Map<object, number[]>();

  function startsOf(subject: Subject): number[] {
    let indexes = known.get(idOf(subject));
    if (indexes) return indexes;
    known.set(idOf(subject), (indexes = []));
    const track = roster.has(subject) ? roster.trackOf(subject) : undefined;
    if (!track?.timing.starter || track.timing.paused) return indexes;
    if (!instants.has(track)) {
      const [first, last] = [localTime(from, track.zone).day, localTime(to, track.zone).day];
      const all = Array.from({ length: last - first + 1 }, (_, index) => track.startsOn(first + index)).flat();
      instants.set(
        track,
        all.filter((at) => at >= from && at < to),
      );
    }
    let timing: Timing | undefined;
    for (const at of instants.get(track) ?? []) {
      timing ??= roster.timingOf(subject);
      const date = track.businessDateOf(at);
      const window = windowOf(timing, { cause: "schedule", day: timing.starter === timing ? undefined : date }, at, at);
      indexes.push(starts.push({ subject, timing, at, date, window, after: [] }) - 1);
      if (starts.length > MOST_PLANNED_STARTS)
        throw badQuery("date", `a plan can have ${MOST_PLANNED_STARTS} starts, and this day has more`);
    }
    return indexes;
  }

  const jobs = roster.subjects().filter(({ kind }) => kind === "job");
  const contents = new Map<string, Subject[]>();
  for (const job of jobs) {
    for (const folder of foldersAround(job.name)) if (!contents.get(folder)?.push(job)) contents.set(folder, [job]);
    if (queues.has(roster.queueOf(job) ?? "")) startsOf(job);
  }
  // The list grows while it is read.
  for (const { subject, timing, at, date, after } of starts) {
    for (const needed of subject.kind === "folder" ? (contents.get(subject.name) ?? []) : neededBy(timing)) {
      const ofDate = startsOf(needed).filter((index) => starts[index]?.date === date);
      const index = ofDate.findLast((each) => (starts[each] as Start).at <= at) ?? ofDate[0];
      if (index !== undefined) after.push(index);
    }
  }
  return starts;
}

/** What it, or a folder around it, surely waits for the end of. */
function neededBy(timing: Timing): Subject[] {
  const setting = { isRelative: () => false, resolveDate: () => "" };
  const subjectsIn = (need: Need | undefined): Subject[] => {
    if (need?.kind === "all") return need.needs.flatMap(subjectsIn);
    return need?.kind === "run" && need.server === undefined && need.on !== "started" ? [need.of] : [];
  };
  return levelsOf(timing).flatMap(({ own }) => subjectsIn(compileNeeds(own.needs, setting)));
}
