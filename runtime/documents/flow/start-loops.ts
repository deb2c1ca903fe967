// Finds triggers and `start` actions that start one another without end. An edge leads from a run to one that it starts.
import {
  type Milestone,
  type Scheduled,
  type Subject,
  describeSubject,
  lengthOf,
  mentionsInReactions,
  subjectIn,
} from "../../scheduler/index.js";
import { type Key, idOf } from "../names.js";
import type { Overlay } from "../world.js";
import { cyclesAmong } from "./graph.js";
import { type Runnable, type Step, foldersOf, isSubject, isWrittenStep, reachedFrom, told } from "./subjects.js";

interface Start extends Step {
  readonly on?: Milestone;
  /** It is a trigger with a minimum interval. */
  readonly rests?: boolean;
}

const VERBS: Record<Milestone, string> = { started: "starts", ended: "ends", succeeded: "succeeds", failed: "fails" };

/** Stored among what a document uses, so that those which start a job are found without all the others that name it. */
export function startedBy({ on }: Pick<Scheduled, "on">): Key[] {
  return mentionsInReactions(on).map(asStarted);
}

function asStarted({ kind, name }: Key): Key {
  return { kind: `started-${kind}`, name };
}

/** Any new loop passes through one of `changed`, so only what starts those is read. */
export async function checkStartLoops(
  changed: readonly Runnable[],
  written: readonly Runnable[],
  world: Overlay,
): Promise<void> {
  const writtenStarters = new Map<string, Key[]>();
  for (const each of written)
    for (const id of startedBy(each.own).map(idOf))
      if (!writtenStarters.get(id)?.push(each)) writtenStarters.set(id, [each]);
  // The stored starters of all written ones are asked for at once, and not once for each link of a written chain.
  const startersOf = (some: readonly Runnable[]): Promise<Key[]> =>
    some.length === 0 ? Promise.resolve([]) : world.load({ using: some.map(asStarted) });
  const ofWritten = changed.length > 0 ? await startersOf(written) : [];
  const reached = await reachedFrom(changed, world, ["named", "starters"], async (round) => [
    ...round.flatMap(({ own }) => triggersOf(own).map(({ subject }) => subject)),
    ...round.flatMap(foldersOf),
    ...round.flatMap((each) => writtenStarters.get(idOf(asStarted(each))) ?? []),
    ...(await startersOf(round.filter(({ isWritten }) => !isWritten))),
    ...ofWritten.splice(0),
  ]);
  const all = [...new Map([...reached, ...written].map((each) => [idOf(each), each])).values()];
  // A person decides on each round of a loop in which one run asks for a confirmation.
  const confirmed = new Set(all.filter(({ own }) => own.confirm).map(idOf));
  const starts = all.flatMap(startsOf).filter(({ to }) => !confirmed.has(to));
  if (starts.some(isWrittenStep)) report(starts);
}

function report(starts: readonly Start[]): void {
  const endless = cyclesAmong(
    starts.filter(({ rests }) => !rests),
    isWrittenStep,
  );
  for (const loop of endless) {
    const { at, story } = told(loop);
    const fails = loop.some(({ on }) => on === "failed");
    at.error(`this loop ${fails ? "goes on for as long as the failure does" : "has no end"}: ${story}`, {
      fix: fails
        ? 'To try again a few times, write "retries: {max: 3, every: 5m}" in the job that fails. Or make one step a trigger with a "minInterval" that is longer than a round takes.'
        : 'To repeat a job or a folder, write "cyclic" or a schedule. To repeat until it is done, start it from an "on" action with an "exit" or "output" condition.',
    });
  }
  if (endless.length > 0) return;
  const regular = starts.filter(({ on }) => on !== "failed");
  for (const loop of cyclesAmong(regular, isWrittenStep)) {
    const { at, story } = told(loop);
    at.warn(`this loop ends only when a round takes less than its "minInterval": ${story}`, {
      fix: 'To repeat at an interval, write "cyclic" or a schedule.',
    });
  }
}

/** Those on runs of this server. */
function triggersOf({
  triggers = [],
}: Scheduled): { subject: Subject; index: number; on: Milestone; rests: boolean }[] {
  return triggers.flatMap((trigger, index) => {
    const { enabled, server, on = "succeeded", minInterval } = trigger;
    const subject = enabled !== false && server === undefined && subjectIn(trigger);
    return subject ? { subject, index, on, rests: lengthOf(minInterval) > 0 } : [];
  });
}

function startsOf(of: Runnable): Start[] {
  const id = idOf(of);
  const starts: Start[] = triggersOf(of.own).map(({ subject, index, on, rests }) => ({
    from: idOf(subject),
    to: id,
    on,
    rests,
    ...wordsFor(subject, on, of),
    source: { of, path: ["triggers", index, subject.kind] },
  }));
  for (const { path, ...subject } of mentionsInReactions(of.own.on)) {
    const on = milestoneOf(of.own.on?.[path[1] as number]?.when);
    if (on && isSubject(subject))
      starts.push({ from: id, to: idOf(subject), on, ...wordsFor(of, on, subject), source: { of, path } });
  }
  for (const folder of foldersOf(of))
    starts.push({ from: idOf(folder), to: id, first: folder, words: `runs ${describeSubject(of)}` });
  return starts;
}

function wordsFor(first: Subject, on: Milestone, next: Subject): Pick<Start, "first" | "words"> {
  return { first, words: `${VERBS[on]} and so starts ${describeSubject(next)}` };
}

/** Undefined if it depends on what the run reports, which lets a loop end. */
function milestoneOf(when: NonNullable<Scheduled["on"]>[number]["when"] | undefined): Milestone | undefined {
  if (typeof when !== "object") return when;
  const { result = "ended", exit, output, attempt } = when;
  return (exit ?? "0") === "0" && output === undefined && attempt === undefined ? result : undefined;
}
