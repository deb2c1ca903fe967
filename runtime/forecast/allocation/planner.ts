// Lays work over members so that the time from being ready to having ended, summed over all of it, is small.
//
// A pass plays the day in the order of time. Each piece of work goes where its own wait and length, plus the delay that
// it causes to what follows there, are least. In the first pass only fixed work follows; in later ones, all that the
// pass before had put there. The best pass is kept. bench/allocation.mjs measures what this is worth.
import { Heap } from "./heap.js";

/** `to` is the first instant after it. */
export interface Pause {
  readonly from: number;
  readonly to: number;
}

export interface Lane {
  /** How many runs at once. It can be Infinity. */
  readonly limit: number;
  /** When it starts nothing, in order. */
  readonly pauses: readonly Pause[];
}

export interface Choice {
  /** Its index among the lanes. */
  readonly lane: number;
  readonly length: number;
}

export interface Work {
  /** It is not ready before this, nor before all in `after` have ended. Those are indexes of other work. */
  readonly at: number;
  readonly after?: readonly number[];
  /** The first instant from this one on at which it may start. */
  readonly opening?: (instant: number) => number;
  /** It is given up unless it has started by then. */
  readonly closing?: number;
  readonly priority?: number;
  /** With one it is fixed. With none it takes `length` somewhere else, and only keeps others waiting. */
  readonly choices: readonly Choice[];
  readonly length?: number;
}

export interface Slot {
  readonly lane: number | undefined;
  readonly ready: number;
  readonly start: number;
  readonly end: number;
  /** For each of its choices: how much is lost if it starts there instead. So long a wait for `lane` is worth it. */
  readonly losses: readonly number[];
}

/** How many later runs of a lane are looked at. */
const LOOK_AHEAD = 32;
const MOST_PASSES = 6;
/** Choices weighed in all passes together. A large day gets fewer passes. */
const EFFORT = 600_000;
/** What a start after its window counts as. */
const MISSED = 7 * 86_400_000;

/** One slot for each piece of work. The same input gives the same plan. */
export function layOut(lanes: readonly Lane[], work: readonly Work[]): Slot[] {
  const weighed = work.reduce((sum, { choices }) => sum + choices.length, 1);
  const passes = Math.min(MOST_PASSES, Math.max(1, Math.floor(EFFORT / weighed)));
  // On lanes without limits, this only finds out when the fixed work is ready.
  const unlimited = lanes.map((lane) => ({ ...lane, limit: Infinity }));
  let coming = play(unlimited, work, []).visits.filter(({ index }) => work[index]?.choices.length === 1);
  let best: Pass | undefined;
  for (let pass = 0; pass < passes; pass++) {
    const next = play(lanes, work, coming);
    if (next.cost === best?.cost) return next.slots;
    if (!best || next.cost < best.cost) best = next;
    coming = next.visits;
  }
  return best?.slots ?? [];
}

export function afterPauses(pauses: readonly Pause[], instant: number): number {
  let start = instant;
  for (const { from, to } of pauses) if (from <= start && start < to) start = to;
  return start;
}

/** A piece of work on a lane. */
interface Visit extends Choice {
  readonly index: number;
  readonly ready: number;
  readonly closing: number;
  readonly isFixed: boolean;
}

interface Pass {
  readonly slots: Slot[];
  readonly visits: Visit[];
  readonly cost: number;
}

function play(lanes: readonly Lane[], work: readonly Work[], coming: readonly Visit[]): Pass {
  const [slots, visits] = [new Array<Slot>(work.length), [] as Visit[]];
  const states = lanes.map((lane) => new LaneState(lane, (index) => slots[index] !== undefined));
  for (const visit of coming) states[visit.lane]?.expect(visit);
  let cost = 0;
  inOrderOfReadiness(work, (index, ready) => {
    const { choices, length = 0, closing = Infinity } = work[index] as Work;
    slots[index] = { lane: undefined, ready, start: ready, end: ready + length, losses: [] };
    const offers = choices.map((choice) => {
      const visit = { lane: choice.lane, length: choice.length, index, ready, closing, isFixed: choices.length === 1 };
      return (states[choice.lane] as LaneState).offer(visit);
    });
    if (offers.length === 0) return ready + length;
    const best = offers.reduce((one, other) => ((other.cost - one.cost || other.use - one.use) < 0 ? other : one));
    const { visit, start } = best;
    states[visit.lane]?.take(visit, start);
    visits.push(visit);
    cost += costOf(visit, start);
    const losses = offers.map((offer) =>
      offer === best ? 0 : Math.max(offer.visit.length + offer.harmToFixed - visit.length - best.harmToFixed, 0),
    );
    slots[index] = { lane: visit.lane, ready, start, end: start + visit.length, losses };
    return start + visit.length;
  });
  return { slots, visits, cost };
}

/** `place` gives the end. Work that waits for itself is let go once nothing else is left. */
function inOrderOfReadiness(work: readonly Work[], place: (index: number, ready: number) => number): void {
  const ready = work.map(({ at }) => at);
  const missing = work.map(({ after = [] }) => after.length);
  const followers = new Map<number, number[]>();
  work.forEach(({ after = [] }, index) => {
    for (const each of after) if (!followers.get(each)?.push(index)) followers.set(each, [index]);
  });
  const line = new Heap<{ index: number; at: number; priority: number }>(
    (a, b) => a.at - b.at || b.priority - a.priority || a.index - b.index,
  );
  function release(index: number): void {
    const [{ opening, priority = 0 }, at = 0] = [work[index] as Work, ready[index]];
    missing[index] = -1;
    line.add({ index, at: opening?.(at) ?? at, priority });
  }
  function drain(): void {
    for (let next = line.take(); next; next = line.take()) {
      const end = place(next.index, next.at);
      for (const index of followers.get(next.index) ?? []) {
        ready[index] = Math.max(ready[index] ?? 0, end);
        if (--(missing[index] as number) === 0) release(index);
      }
    }
  }
  missing.forEach((count, index) => count === 0 && release(index));
  drain();
  for (const [index, count] of missing.entries()) {
    if (count > 0) release(index);
    drain();
  }
}

function costOf({ ready, length, closing }: Visit, start: number): number {
  return start - ready + length + (start >= closing ? MISSED : 0);
}

interface Offer {
  readonly visit: Visit;
  readonly start: number;
  readonly cost: number;
  /** The delay to the work that can go nowhere else. */
  readonly harmToFixed: number;
  /** Between equals, the lane that is less in use is taken. */
  readonly use: number;
}

class LaneState {
  readonly #lane: Lane;
  readonly #isPlaced: (index: number) => boolean;
  readonly #coming: Visit[] = [];
  #next = 0;
  /** Of the last run in each place that is taken, in order. */
  readonly #ends: number[] = [];
  #taken = 0;

  constructor(lane: Lane, isPlaced: (index: number) => boolean) {
    this.#lane = lane;
    this.#isPlaced = isPlaced;
  }

  expect(visit: Visit): void {
    this.#coming.push(visit);
  }

  offer(visit: Visit): Offer {
    const { limit, pauses } = this.#lane;
    const ends = this.#ends;
    while ((ends[0] ?? Infinity) <= visit.ready) ends.shift();
    const free = limit - ends.length;
    const start = afterPauses(pauses, free > 0 ? visit.ready : (ends[0] ?? Infinity));
    const [harm, harmToFixed] = free > LOOK_AHEAD || visit.isFixed ? [0, 0] : this.#harmOf(visit, start, free);
    const use = (limit === Infinity ? ends.length : ends.length / limit) + this.#taken * 1e-9;
    return { visit, start, cost: costOf(visit, start) + harm, harmToFixed, use };
  }

  take({ length }: Visit, start: number): void {
    if (this.#ends.length >= this.#lane.limit) this.#ends.shift();
    insert(this.#ends, start + length);
    this.#taken++;
  }

  /** Plays what follows twice, with it and without, until it makes no more difference. */
  #harmOf(visit: Visit, start: number, free: number): [all: number, toFixed: number] {
    const coming = this.#coming;
    while (this.#next < coming.length && this.#isPlaced((coming[this.#next] as Visit).index)) this.#next++;
    // The places that it leaves free are enough for all that comes before its end.
    if ((coming[this.#next + Math.max(free - 1, 0)]?.ready ?? Infinity) >= start + visit.length) return [0, 0];
    const without = [...new Array<number>(free).fill(visit.ready), ...this.#ends.slice(0, LOOK_AHEAD + 1 - free)];
    const withIt = [...without];
    let [felt, all, toFixed] = [this.#enter(withIt, visit) + visit.length, 0, 0];
    for (const later of coming.slice(this.#next, this.#next + LOOK_AHEAD)) {
      if (later.ready >= felt) break;
      if (this.#isPlaced(later.index)) continue;
      const [undisturbed, disturbed] = [this.#enter(without, later), this.#enter(withIt, later)];
      if (disturbed <= undisturbed) continue;
      felt = Math.max(felt, disturbed + later.length);
      all += costOf(later, disturbed) - costOf(later, undisturbed);
      if (later.isFixed) toFixed += disturbed - undisturbed;
    }
    return [all, toFixed];
  }

  /** Gives its start. */
  #enter(places: number[], { ready, length }: Visit): number {
    const start = afterPauses(this.#lane.pauses, Math.max(places.shift() ?? ready, ready));
    insert(places, start + length);
    return start;
  }
}

function insert(sorted: number[], value: number): void {
  let index = sorted.length;
  for (; index > 0 && (sorted[index - 1] as number) > value; index--) sorted[index] = sorted[index - 1] as number;
  sorted[index] = value;
}
