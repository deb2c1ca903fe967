// Turns a day's starts and the queues' rules into work for the planner, and its slots back into entries.
import { type Requires, expiryOf, nextOpening, spreadOf, unmetRequirements } from "../../scheduler/index.js";
import type { Start } from "./demand.js";
import type { Alternative } from "./following.js";
import type { Length, Lengths } from "./lengths.js";
import { type Pause, type Slot, type Work, afterPauses, layOut } from "./planner.js";

interface Entrance {
  readonly name: string;
  readonly fence: number;
  /** When it is stopped or closed, and when it is closed. */
  readonly pauses: readonly Pause[];
  readonly closed: readonly Pause[];
}

export interface MemberFacts extends Entrance {
  readonly worker: string | null;
  readonly limit: number | null;
  /** Why it is to get no work. */
  readonly leftOut: string | null;
  readonly values: Readonly<Record<string, string>>;
}

/** Of a heuristic queue. */
export interface QueueFacts extends Entrance {
  readonly members: readonly MemberFacts[];
}

/** An override. */
export interface Choosing {
  readonly job: string;
  readonly at: number;
  readonly member: string;
}

export interface PlannedStart {
  readonly job: string;
  readonly at: number;
  readonly queue: string;
  readonly isFixed: boolean;
  readonly member: string | null;
  readonly startAt: number;
  readonly endAt: number;
  readonly basis: Length["basis"];
  readonly reason: string | null;
  readonly choices: readonly Alternative[];
}

/** One start of a job in a queue. */
interface Case {
  readonly queue: QueueFacts;
  readonly isFixed: boolean;
  /** It runs on all that are open. The plan keeps out of its way, and has no entry for it. */
  readonly isSpread: boolean;
  /** The members that meet its requirements, and those of them among which the planner chooses. */
  readonly fitting: readonly Fit[];
  readonly open: readonly Fit[];
  /** Why none is open. */
  readonly reason?: string;
}

type Fit = Length & { readonly member: MemberFacts };

export function planDay(
  starts: readonly Start[],
  queues: readonly QueueFacts[],
  lengths: Lengths,
  overrides: readonly Choosing[],
): PlannedStart[] {
  const members = new Map(queues.flatMap((queue) => queue.members).map((member) => [member.name, member]));
  const lanes = new Map([...members.keys()].map((name, lane) => [name, lane]));
  const byName = new Map(queues.map((queue) => [queue.name, queue]));
  for (const member of members.values()) byName.set(member.name, { ...member, members: [member] });
  const chosen = new Map(overrides.map(({ job, at, member }) => [`${at} ${job}`, member]));
  const fitsOfJobs = new Map<string, Fit[]>();

  const cases = starts.map((start): Case | undefined => {
    const { subject, timing, at } = start;
    const queue = subject.kind === "job" ? byName.get(timing.inherited("queue") ?? "") : undefined;
    if (!queue) return undefined;
    const isFixed = members.has(queue.name);
    const fitting =
      fitsOfJobs.get(subject.name) ??
      fitsFor(subject.name, isFixed ? {} : (timing.inherited("requires") ?? {}), queue, lengths);
    fitsOfJobs.set(subject.name, fitting);
    const isSpread = !isFixed && spreadOf(timing.inherited("everyMember")) !== undefined;
    const override = isSpread ? undefined : chosen.get(`${at} ${subject.name}`);
    return { queue, isFixed, isSpread, fitting, ...openAmong(fitting, start, queue, override) };
  });
  const work = starts.map(({ subject, timing, at, window, after }, index): Work => {
    const { queue, open = [] } = cases[index] ?? {};
    return {
      at,
      after,
      opening: (instant) => afterPauses(queue?.pauses ?? [], nextOpening(window, instant)),
      closing: expiryOf(window),
      priority: timing.inherited("priority"),
      choices: open.map(({ member, length }) => ({ lane: lanes.get(member.name) ?? 0, length })),
      length: subject.kind === "folder" || open.length > 0 ? 0 : lengths.of(subject.name),
    };
  });
  for (const [index, found] of cases.entries()) if (found?.isSpread) spread(work, index);
  const limits = [...members.values()].map(({ limit, pauses }) => ({ limit: limit ?? Infinity, pauses }));
  return layOut(limits, work).flatMap((slot, index) => {
    const found = cases[index];
    return found && !found.isSpread ? entryOf(starts[index] as Start, found, work[index] as Work, slot) : [];
  });
}

/** Adds a fixed part for each choice. The whole then ends with the last of them. */
function spread(work: Work[], index: number): void {
  const whole = work[index] as Work;
  const parts = whole.choices.map((choice) => work.push({ ...whole, choices: [choice] }) - 1);
  if (parts.length > 0) work[index] = { at: whole.at, after: parts, choices: [] };
}

function fitsFor(job: string, requires: Requires, { members }: QueueFacts, lengths: Lengths): Fit[] {
  const meets = ({ values }: MemberFacts): boolean =>
    unmetRequirements(requires, (name) => (Object.hasOwn(values, name) ? values[name] : undefined)).length === 0;
  const fitting = members.filter(meets);
  const estimates = lengths.on(
    job,
    fitting.map(({ worker }) => worker),
  );
  return fitting.map((member, index) => ({ member, ...(estimates[index] as Length) }));
}

function openAmong(
  fitting: readonly Fit[],
  { timing, at }: Start,
  queue: QueueFacts,
  chosen: string | undefined,
): Pick<Case, "open" | "reason"> {
  const priority = timing.inherited("priority") ?? 0;
  const admits = ({ fence }: Entrance): boolean => fence === 0 || priority > fence;
  const none = (reason: string): Pick<Case, "open" | "reason"> => ({ open: [], reason });
  if (timing.starter === timing && afterPauses(queue.closed, at) > at) return none("its queue is closed at that time");
  if (!admits(queue)) return none("its priority does not pass its queue's fence");
  if (fitting.length === 0) return none("no member meets its requirements");
  const open = fitting.filter(({ member }) => member.leftOut === null && admits(member));
  if (open.length === 0)
    return none("each member that could take it is left out, or has a fence that it does not pass");
  const pinned = open.filter(({ member }) => member.name === chosen);
  return { open: pinned.length > 0 ? pinned : open };
}

function entryOf({ subject, at }: Start, found: Case, { choices, closing = Infinity }: Work, slot: Slot): PlannedStart {
  const { queue, isFixed, fitting, open, reason } = found;
  const taken = open[choices.findIndex(({ lane }) => lane === slot.lane)];
  const losses = new Map(open.map((fit, index) => [fit, slot.losses[index]]));
  return {
    job: subject.name,
    at,
    queue: queue.name,
    isFixed,
    member: taken?.member.name ?? null,
    startAt: slot.start,
    endAt: slot.end,
    basis: (taken ?? fitting[0])?.basis ?? "job",
    reason: reason ?? (slot.start >= closing ? "its window is expected to have closed by then" : null),
    choices: fitting.map((fit) => ({ member: fit.member.name, length: fit.length, loss: losses.get(fit) ?? 0 })),
  };
}
