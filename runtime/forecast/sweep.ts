// Finds one page of starts in the order of time. It goes through the days until the page is sure, and holds little more
// than a page, however many jobs there are and however often they start.
import { DAY, type Day, type DayRange, HOUR, formatDay, formatInstant } from "../calendar/index.js";
import type { ForecastQuery, ForecastStart } from "../protocol/index.js";
import type { Subject } from "../scheduler/index.js";
import { badQuery } from "./range.js";
import type { Track } from "./track.js";

/** Jobs and folders that have the same starts. */
export interface Series {
  readonly track: Track;
  readonly subjects: Subject[];
  /** Those that fall on this day, in order. */
  startsOn(day: Day): readonly number[];
}

interface Position {
  readonly at: number;
  readonly subject: Subject;
}

export interface Found<Of> extends Position {
  readonly series: Of;
}

/** How far a zone's clocks can be from UTC. */
const WIDEST_OFFSET = 14 * HOUR;

export function sweep<Of extends Series>(
  all: readonly Of[],
  { first, last }: DayRange,
  { limit, after }: Pick<ForecastQuery, "limit" | "after">,
): { found: Found<Of>[]; next: string | null } {
  const cursor = after === undefined ? undefined : parseCursor(after);
  // One more than a page tells whether there is another.
  const earliest = new Earliest<Found<Of>>(limit + 1);
  for (const { subjects } of all) subjects.sort(byName);
  const begin = Math.max(first, cursor ? Math.floor((cursor.at - WIDEST_OFFSET) / DAY) : first);
  for (let day = begin; day <= last && day * DAY - WIDEST_OFFSET <= earliest.settle(); day++)
    for (const series of all) offer(series, day, cursor, earliest);
  earliest.settle();
  const found = earliest.kept.slice(0, limit);
  const end = earliest.kept.length > limit ? found.at(-1) : undefined;
  return { found, next: end ? `${end.at}:${end.subject.kind}:${end.subject.name}` : null };
}

function offer<Of extends Series>(series: Of, day: Day, cursor: Position | undefined, to: Earliest<Found<Of>>): void {
  for (const at of series.startsOn(day)) {
    if (cursor && at < cursor.at) continue;
    for (const subject of series.subjects) {
      const found = { at, subject, series };
      if ((!cursor || byTime(found, cursor) > 0) && !to.add(found)) return;
    }
  }
}

class Earliest<Item extends Position> {
  kept: Item[] = [];
  readonly #count: number;
  /** The last of a full set. Nothing after it is wanted. */
  #bar: Item | undefined;

  constructor(count: number) {
    this.#count = count;
  }

  add(item: Item): boolean {
    if (this.#bar && byTime(item, this.#bar) > 0) return false;
    if (this.kept.push(item) >= 2 * this.#count) this.settle();
    return true;
  }

  /** Gives the last instant that can still be wanted. */
  settle(): number {
    this.kept = this.kept.sort(byTime).slice(0, this.#count);
    this.#bar = this.kept[this.#count - 1];
    return this.#bar?.at ?? Infinity;
  }
}

function byTime(a: Position, b: Position): number {
  return a.at - b.at || byName(a.subject, b.subject);
}

/** So a folder comes before what is in it. */
function byName(a: Subject, b: Subject): number {
  if (a.name !== b.name) return a.name < b.name ? -1 : 1;
  return a.kind === b.kind ? 0 : a.kind < b.kind ? -1 : 1;
}

function parseCursor(text: string): Position {
  const [, at, kind, name = ""] = /^(-?\d{1,15}):(job|folder):(.+)$/.exec(text) ?? [];
  if (!kind) throw badQuery("after", 'this is not the "next" of a forecast');
  return { at: Number(at), subject: { kind: kind as Subject["kind"], name } };
}

export function describeStart({ at, subject: { kind, name }, series: { track } }: Found<Series>): ForecastStart {
  const { timing, zone } = track;
  const businessDate = formatDay(track.businessDateOf(at));
  return { at: formatInstant(at, zone), kind, name, businessDate, paused: timing.paused };
}

export function describeRange({ first, last }: DayRange): { from: string; to: string } {
  return { from: formatDay(first), to: formatDay(last) };
}
