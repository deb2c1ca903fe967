// Holds each chosen day against a calendar, and drops, moves or shifts it.
import type { Calendar } from "./calendar.js";
import { type Day, type DayRange, formatDay } from "./day.js";
import { type Days, EMPTY, type Move, hullOf, landsOn, movesInto, overlapOf } from "./days.js";
import type { ConfirmDefinition } from "./schema.js";
import { amount } from "./words.js";

/** How many days that are taken out a run passes over before it is dropped. */
const MOST_PASSED = 62;

export class Confirmation implements Move {
  readonly #policy: string;
  readonly #shift: number;
  readonly #calendar: Calendar;
  readonly #isTakenOut: (day: Day) => boolean;

  /** `isTakenOut` tells the days of the rule's minus tokens, on which no run may land. */
  constructor(definition: ConfirmDefinition, calendar: Calendar, isTakenOut: (day: Day) => boolean) {
    this.#policy = definition.policy ?? "skip";
    this.#shift = definition.shift ?? 0;
    this.#calendar = calendar;
    this.#isTakenOut = isTakenOut;
  }

  /** Where the runs of `chosen` end up. */
  of(chosen: Days): Days {
    const { working } = this.#calendar;
    const isChosen = (day: Day): boolean => chosen.has(day);
    const lands = landsOn(isChosen, this);
    const storyOf = (origin: Day): string[] => {
      const story = chosen.why(origin);
      this.land(origin, story);
      return story;
    };
    const reach = chosen.first <= chosen.last ? this.#around(chosen) : EMPTY;
    const needsWorkingDay = this.#policy !== "shift-ignore" && (this.#policy !== "ignore" || this.#shift !== 0);
    return {
      ...overlapOf(needsWorkingDay ? [reach, working] : [reach]),
      has: needsWorkingDay ? (day) => working.has(day) && lands(day) : lands,
      why: (day) => {
        const origins = movesInto({ first: day, last: day }, isChosen, this).map(([origin]) => origin);
        const own = chosen.has(day) && !origins.includes(day) ? storyOf(day) : [];
        if (origins.length === 0) return own.length > 0 ? own : chosen.why(day);
        const merged = origins.length > 1 ? [`The ${origins.length} runs that fall on ${formatDay(day)} are one.`] : [];
        return [...origins.flatMap(storyOf), ...merged, ...own];
      },
    };
  }

  /** With `story`, it also tells each step. */
  land(origin: Day, story?: string[]): Day | undefined {
    const [calendar, policy, shift] = [this.#calendar, this.#policy, this.#shift];
    const shiftsFirst = policy.startsWith("shift-");
    let direction = 0;
    const go = (from: Day, to: Day | undefined, how: string): Day | undefined => {
      story?.push(
        to === undefined
          ? `The run of ${formatDay(from)} is dropped: ${calendar.title} has no working day to move it to.`
          : `The run moves from ${formatDay(from)} to ${formatDay(to)}, ${how}.`,
      );
      direction = Math.sign((to ?? from) - from);
      return to;
    };
    const shifted = (noun: string): string => `${amount(Math.abs(shift), noun)} ${shift > 0 ? "later" : "earlier"}`;

    let day = shiftsFirst && shift !== 0 ? go(origin, origin + shift, shifted("day")) : origin;
    if (day !== undefined && !policy.endsWith("ignore")) {
      story?.push(...calendar.working.why(day));
      if (!calendar.isWorkingDay(day)) {
        if (policy.endsWith("skip")) {
          story?.push(`The run of ${formatDay(day)} is dropped (policy ${policy}).`);
          return undefined;
        }
        const [step, which] = policy.endsWith("next") ? [1, "next"] : [-1, "previous"];
        day = go(day, calendar.addWorkingDays(day, step), `the ${which} working day (policy ${policy})`);
      }
    }
    if (day !== undefined && !shiftsFirst && shift !== 0)
      day = go(day, calendar.addWorkingDays(day, shift), shifted("working day"));
    for (let passed = 0; day !== undefined && direction !== 0 && this.#isTakenOut(day); passed++) {
      const further = passed < MOST_PASSED ? calendar.addWorkingDays(day, direction) : undefined;
      day = go(day, further, "since the rule takes the first of them out");
    }
    return day;
  }

  origins(range: DayRange): DayRange {
    return this.#around(range);
  }

  /** No run moves into `range` from beyond this, nor out of it to beyond this. */
  #around(range: DayRange): DayRange {
    const distance = Math.abs(this.#shift);
    const pad = ({ first, last }: DayRange): DayRange => ({ first: first - distance, last: last + distance });
    const widen = (inner: DayRange): DayRange =>
      this.#calendar.widen(inner, distance + 2, (day) => !this.#isTakenOut(day));
    return pad(hullOf([widen(range), widen(pad(range))]));
  }
}
