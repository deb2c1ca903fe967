// The terms on which one run starts and ends. They are worked out once, and stored with it as plain JSON.
import { type Day, formatDay, parseDay } from "../calendar/index.js";
import { businessDayAt } from "./business-days.js";
import { type Repeat, repeatAfter, timesOfRounds } from "./cyclic.js";
import { resolveRelativeDate } from "./dated-events.js";
import { lengthOf } from "./durations.js";
import type { Scheduled } from "./keys.js";
import { type Need, compileNeeds } from "./needs.js";
import { type Spread, spreadOf } from "./queues/every-member.js";
import type { Requires } from "./queues/requires.js";
import { type Reaction, compileReaction } from "./reactions.js";
import { isInFolder } from "./subject.js";
import type { Timing } from "./timing.js";
import type { VariablesValue } from "./variables.js";
import { type Window, compileWindow, dayOfOpenWindow, isLater, openingOn } from "./window.js";

export const CAUSES = ["manual", "schedule", "catch-up", "trigger", "action"] as const;
export type Cause = (typeof CAUSES)[number];

/** What a run was asked to be. Rows outlive releases: a key that is added here must be optional. */
export interface Order {
  /** The jobs of a folder run, and the later rounds of a cyclic run, have the cause of the first. */
  readonly cause: Cause;
  /** Its business date. By default that of the instant it was scheduled for. */
  readonly date?: string;
  /** The business day whose times hold for it, if a folder run or an earlier round has settled that. */
  readonly day?: Day;
  readonly round?: number;
  /** A folder run around it is a later round. */
  readonly inLaterRound?: boolean;
  /** When this round is due. */
  readonly dueAt?: number;
  /** It cannot be late before this: the time of a folder run around it, or the end of the round before. */
  readonly readyAt?: number;
  /** The folder runs that it is part of, from the outside in. */
  readonly within?: readonly { readonly id: string; readonly name: string }[];
  /** What an author wrote for its trigger. */
  readonly variables?: VariablesValue;
  /** What arrived at run time, and stays text. */
  readonly values?: Readonly<Record<string, string>>;
  /** How many runs started one another before it. */
  readonly depth?: number;
  /** What alerts have started on the way to it, each as KIND/NAME. */
  readonly alerted?: readonly string[];
  /** In place of the one that its documents name. */
  readonly queue?: string;
  /** Only this member of its queue may run it. */
  readonly member?: string;
  /** In place of what its documents say. */
  readonly everyMember?: Scheduled["everyMember"];
  /** The id of the run on every member of which it is the part for `member`. */
  readonly partOf?: string;
}

type Uses = Readonly<Record<string, number | "exclusive">>;

export interface Terms {
  readonly window: Window;
  readonly notBefore?: number;
  readonly needs?: Need;
  /** A need on a job that is not in the folder run waits for a run of it in the same cycle. */
  readonly waitsForMissing?: boolean;
  readonly overlap?: "skip" | "wait";
  readonly uses?: Uses;
  /** What the folder runs around it use. One that has failed has given that back, so a job then takes it itself. */
  readonly shares?: Uses;
  readonly priority?: number;
  readonly queue?: string;
  readonly requires?: Requires;
  /** The run of a job then takes no seat, but has a part on each member. */
  readonly everyMember?: Spread;
  readonly repeat?: Repeat;
  readonly reactions?: readonly Reaction[];
}

export type Times = Pick<Terms, "window" | "notBefore" | "repeat">;

/** Of one folder run, for a job that has many times of its own. */
const MOST_TIMES = 1440;

/** Throws a Refusal if a date that it names does not exist. */
export function termsOf(
  timing: Timing,
  order: Order,
  scheduledFor: number,
  now: number,
): { date: string; terms: Terms } {
  const { own } = timing;
  const date = parseDay(order.date ?? "") ?? businessDayAt(scheduledFor, timing);
  const resolveDate = (written: string | undefined): string | undefined =>
    resolveRelativeDate(written, date, (which) => timing.dateBeside(date, which));
  const [outermost] = order.within ?? [];
  const terms: Terms = {
    ...timesOf(timing, order, scheduledFor, now),
    needs: compileNeeds(own.needs, {
      resolveDate,
      isRelative: ({ name }) => outermost !== undefined && isInFolder(name, outermost.name),
    }),
    waitsForMissing: timing.outer?.inherited("missing") === "wait" || undefined,
    overlap: overlapOf(timing, order),
    ...usesOf(timing, order),
    priority: timing.inherited("priority"),
    queue: order.queue ?? timing.inherited("queue"),
    requires: requiresOf(timing),
    everyMember:
      order.member === undefined ? spreadOf(order.everyMember ?? timing.inherited("everyMember")) : undefined,
    reactions: own.on?.map((reaction) => compileReaction(reaction, resolveDate)),
  };
  return { date: formatDay(date), terms: order.partOf === undefined ? terms : termsOfPart(terms) };
}

/** The whole has met the others, and holds the resources. */
function termsOfPart({ window, priority, queue, requires, reactions, uses, shares }: Terms): Terms {
  return { window, priority, queue, requires, reactions, shares: (uses ?? shares) && { ...shares, ...uses } };
}

/** The runs that it lies within, from the outside in. A whole has no name. */
export function runsAround({ within = [], partOf }: Partial<Order> = {}): readonly { id: string; name?: string }[] {
  return partOf === undefined ? within : [...within, { id: partOf }];
}

/** Those of its terms that say when it may start. */
export function timesOf(timing: Timing, order: Order, scheduledFor: number, now: number): Times {
  const date = parseDay(order.date ?? "") ?? businessDayAt(scheduledFor, timing);
  const window = windowOf(timing, order, scheduledFor, now);
  return { window, ...roundsOf(timing, order, window, date, order.cause === "schedule" ? scheduledFor : now) };
}

/** Whether anything but a person or the host's limits can keep it from starting. */
export function hasGate(
  { window, notBefore, needs, overlap, uses, queue, requires, everyMember }: Terms,
  order: Order,
): boolean {
  const conditions = [window.from, window.to, window.keepActive, notBefore, needs, overlap, uses, order.within];
  return [...conditions, queue, requires, everyMember].some((condition) => condition !== undefined);
}

/** A run for another date, such as one that catches up, keeps to the window of the day on which it is made. */
export function windowOf(timing: Timing, { cause, day }: Order, scheduledFor: number, now: number): Window {
  const { zone, newDay, schedule } = timing;
  const instant = cause === "schedule" ? scheduledFor : now;
  const today = day ?? businessDayAt(instant, timing);
  const window = {
    zone,
    newDay,
    day: today,
    overnight: isOvernight(timing, today) || undefined,
    ...compileWindow(timing.inherited("window")),
    keepActive: timing.inherited("keepActive"),
  };
  if (day !== undefined) return window;
  if (cause !== "schedule" || schedule?.hasTimes) return { ...window, day: dayOfOpenWindow(window, instant) };
  // Its schedule names only a day. With a later new day, that day's 00:00 comes after the window of its business day.
  const isPast = (window.from ?? window.to) !== undefined && openingOn(today, window) < instant;
  return isPast ? { ...window, day: today + 1 } : window;
}

/** With a start at 18:00, a window to 05:00 can only mean the next morning. */
function isOvernight(timing: Timing, day: Day): boolean {
  let level: Timing | undefined = timing;
  while (level && !level.own.window) level = level.outer;
  const { from, to } = compileWindow(level?.own.window);
  if (from !== undefined || to === undefined) return false;
  for (; level; level = level.outer) {
    const time = level.onlyTime(day);
    if (time !== undefined && isLater(time, to, timing)) return true;
  }
  return false;
}

/** `since` is when it was started, however late the host has come to look at it. */
function roundsOf(
  timing: Timing,
  order: Order,
  window: Window,
  date: Day,
  since: number,
): Pick<Terms, "notBefore" | "repeat"> {
  const { cyclic } = timing.own;
  const { round = 1, dueAt, within } = order;
  const times = within && timing.joinsOn(date) ? timing.timesOn(window.day, date) : [];
  const upcoming = times.filter((time) => time > (dueAt ?? since)).slice(0, MOST_TIMES);
  const ownRepeat = times.length > 1 ? { times: upcoming, tolerance: 0 } : undefined;
  const repeat = cyclic ? repeatAfter(round, cyclic, window) : ownRepeat;
  if (dueAt !== undefined) return { notBefore: dueAt, repeat };
  // A moment has always passed between a start and this look at it.
  const grace = Math.max(lengthOf(cyclic?.tolerance), 1000);
  const firstRound = cyclic && timesOfRounds(cyclic, window).find((time) => time + grace >= since);
  const limits = [times[0], firstRound].filter((time) => time !== undefined);
  return { notBefore: limits.length > 0 ? Math.max(...limits) : undefined, repeat };
}

/** An empty one takes back what a folder requires. */
function requiresOf(timing: Timing): Requires | undefined {
  const requires = timing.inherited("requires");
  return requires && Object.keys(requires).length > 0 ? requires : undefined;
}

function overlapOf({ own }: Timing, { cause, round = 1, within }: Order): Terms["overlap"] {
  const isScheduled = (cause === "schedule" || cause === "catch-up") && !within;
  const overlap = own.overlap ?? (isScheduled ? "skip" : "allow");
  if (overlap === "allow") return undefined;
  if (round > 1) return own.overlap && "wait";
  // Those that catch up are all made at once, and must not skip one another.
  return cause === "catch-up" ? "wait" : overlap;
}

/** What a folder run holds is its jobs' already. They would wait for it for ever. */
function usesOf(timing: Timing, { within = [] }: Order): Pick<Terms, "uses" | "shares"> {
  let shares: Uses | undefined;
  for (let level = timing.outer; level; level = level.outer) {
    const { name, uses } = level.own;
    if (uses && within.some((folder) => folder.name === name)) shares = { ...shares, ...uses };
  }
  const uses = Object.entries(timing.own.uses ?? {}).filter(([resource]) => !Object.hasOwn(shares ?? {}, resource));
  return { uses: uses.length > 0 ? Object.fromEntries(uses) : undefined, shares };
}
