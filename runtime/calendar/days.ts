// Sets of days that can explain themselves, and the ways to combine them.
import { type Day, type DayRange, dayOf, formatDay } from "./day.js";

/** It has no day outside its range, whose ends can be infinite. */
export interface Days extends DayRange {
  has(day: Day): boolean;
  /** Sentences on why it has that day, or has not. */
  why(day: Day): string[];
}

export const UNBOUNDED: DayRange = { first: -Infinity, last: Infinity };
export const EMPTY: DayRange = { first: Infinity, last: -Infinity };

/** No search goes beyond these days, so each one ends. */
export const HORIZON: DayRange = { first: dayOf(1970, 1, 1), last: dayOf(2199, 12, 31) };

export function isWithin(day: Day, { first, last }: DayRange): boolean {
  return day >= first && day <= last;
}

export function hullOf(ranges: readonly DayRange[]): DayRange {
  return ranges.reduce((a, b) => ({ first: Math.min(a.first, b.first), last: Math.max(a.last, b.last) }), EMPTY);
}

export function overlapOf(ranges: readonly DayRange[]): DayRange {
  return ranges.reduce((a, b) => ({ first: Math.max(a.first, b.first), last: Math.min(a.last, b.last) }), UNBOUNDED);
}

/** `words` end the sentences "DATE is …" and "DATE is not …". */
export function daysWhere(has: (day: Day) => boolean, words: string, { first, last } = UNBOUNDED): Days {
  return { first, last, has, why: (day) => [`${formatDay(day)} is ${has(day) ? "" : "not "}${words}.`] };
}

export const EVERY_DAY: Days = { ...UNBOUNDED, has: () => true, why: () => ["The rule chooses every day."] };

export function noDays(reason: string): Days {
  return { ...EMPTY, has: () => false, why: () => [reason] };
}

export function allOf(sets: readonly Days[]): Days {
  if (sets.length < 2) return sets[0] ?? EVERY_DAY;
  const has = (day: Day): boolean => sets.every((set) => set.has(day));
  return { ...overlapOf(sets), has, why: (day) => reasonsAmong(sets, day, has(day)) };
}

export function anyOf(sets: readonly Days[]): Days {
  if (sets.length === 1) return sets[0] as Days;
  const has = (day: Day): boolean => sets.some((set) => set.has(day));
  return { ...hullOf(sets), has, why: (day) => reasonsAmong(sets, day, has(day)) };
}

/** Only the sets that agree with the verdict have brought it about. */
export function reasonsAmong(sets: readonly Days[], day: Day, verdict: boolean): string[] {
  return [...new Set(sets.filter((set) => set.has(day) === verdict).flatMap((set) => set.why(day)))];
}

/** Those of `days` that are not out. */
export function unless(days: Days, isOut: (day: Day) => boolean, reason: (day: Day) => string[]): Days {
  return {
    first: days.first,
    last: days.last,
    has: (day) => days.has(day) && !isOut(day),
    why: (day) => (days.has(day) && isOut(day) ? [...days.why(day), ...reason(day)] : days.why(day)),
  };
}

const BLOCK = 128;
const [UNKNOWN, OUT, IN] = [0, 1, 2];

/** Asks `test` once for each day. */
export function remember(test: (day: Day) => boolean): (day: Day) => boolean {
  const blocks = new Map<number, Uint8Array>();
  return (day) => {
    const index = Math.floor(day / BLOCK);
    let block = blocks.get(index);
    if (!block) blocks.set(index, (block = new Uint8Array(BLOCK)));
    const offset = day - index * BLOCK;
    if (block[offset] === UNKNOWN) block[offset] = test(day) ? IN : OUT;
    return block[offset] === IN;
  };
}

export function remembered(days: Days): Days {
  return { ...days, has: remember((day) => isWithin(day, days) && days.has(day)) };
}

/** Takes each day to another, or to none. */
export interface Move {
  land(day: Day): Day | undefined;
  /** A range that holds every day that lands within `range`. */
  origins(range: DayRange): DayRange;
}

/** Whether a day that `isChosen` lands on the given one. It works out a block of days at a time. */
export function landsOn(isChosen: (day: Day) => boolean, move: Move): (day: Day) => boolean {
  const blocks = new Map<number, Uint8Array>();
  return (day) => {
    const first = Math.floor(day / BLOCK) * BLOCK;
    let block = blocks.get(first);
    if (!block) {
      block = new Uint8Array(BLOCK);
      for (const [, landing] of movesInto({ first, last: first + BLOCK - 1 }, isChosen, move))
        block[landing - first] = IN;
      blocks.set(first, block);
    }
    return block[day - first] === IN;
  };
}

/** Each chosen day that lands within `range`, with where it lands. */
export function movesInto(range: DayRange, isChosen: (day: Day) => boolean, move: Move): [Day, Day][] {
  const moves: [Day, Day][] = [];
  const { first, last } = move.origins(range);
  for (let origin = first; origin <= last; origin++) {
    const landing = isChosen(origin) ? move.land(origin) : undefined;
    if (landing !== undefined && isWithin(landing, range)) moves.push([origin, landing]);
  }
  return moves;
}

/** The nearest of `days` after `day`, or with a direction of -1 before it. It is not later than `latest`. */
export function seek(days: Days, day: Day, direction: 1 | -1, latest = Infinity): Day | undefined {
  const first = Math.max(days.first, HORIZON.first);
  const last = Math.min(days.last, HORIZON.last, latest);
  let each = direction > 0 ? Math.max(day + 1, first) : Math.min(day - 1, last);
  for (; each >= first && each <= last; each += direction) if (days.has(each)) return each;
  return undefined;
}
