// Holds each chosen day against a calendar, and drops, moves or shifts it.
import type { Calendar } from "./calendar.js";
import { type Day, formatDay } from "./day.js";
import { type Days, type Move, landsOn, movesInto, overlapOf } from "./days.js";
import type { ConfirmDefinition } from "./schema.js";
import { amount } from "./words.js";

/** `isTakenOut` tells the days of the rule's minus tokens, on which no run may land. */
export function confirmed(
  chosen: Days,
  { policy = "skip", shift = 0 }: ConfirmDefinition,
  calendar: Calendar,
  isTakenOut: (day: Day) => boolean,
): Days {
  const shiftsFirst = policy.startsWith("shift-");
  const onDayOff = policy.replace("shift-", "");

  /** Where the run of `origin` ends up. With `story`, it also tells each step. */
  function land(origin: Day, story?: string[]): Day | undefined {
    let day: Day | undefined = origin;
    let direction = 0;
    const go = (from: Day, to: Day | undefined, how: string): Day | undefined => {
      story?.push(
        to === undefined
          ? `The run of ${formatDay(from)} is dropped: ${calendar.title} has no working day to move it to.`
          : `The run moves from ${formatDay(from)} ${how}, to ${formatDay(to)}.`,
      );
      direction = Math.sign((to ?? from) - from);
      return to;
    };
    const by = (noun: string): string => `${shift > 0 ? "forward" : "back"} by ${amount(Math.abs(shift), noun)}`;

    if (shiftsFirst && shift !== 0) day = go(origin, origin + shift, by("day")) as Day;
    if (onDayOff !== "ignore") story?.push(...calendar.working.why(day));
    if (onDayOff !== "ignore" && !calendar.isWorkingDay(day)) {
      if (onDayOff === "skip") {
        story?.push(`The run of ${formatDay(day)} is dropped (policy ${policy}).`);
        return undefined;
      }
      day = go(day, calendar.addWorkingDays(day, onDayOff === "next" ? 1 : -1), `by the policy ${policy}`);
    }
    if (day !== undefined && !shiftsFirst && shift !== 0)
      day = go(day, calendar.addWorkingDays(day, shift), by("working day"));
    for (let passed = 0; day !== undefined && direction !== 0 && isTakenOut(day); passed++)
      day = go(
        day,
        passed < MOST_PASSED ? calendar.addWorkingDays(day, direction) : undefined,
        "as that day is taken out",
      );
    return day;
  }

  const ignoresCalendar = policy === "shift-ignore" || (policy === "ignore" && shift === 0);
  const distance = Math.abs(shift);
  const move: Move = {
    land,
    origins({ first, last }) {
      // Working days are counted from within the calendar's years, though the run can be from just outside them.
      const inner = overlapOf([{ first, last }, calendar.working]);
      const wide = inner.first <= inner.last ? calendar.widen(inner, distance + 2, (day) => !isTakenOut(day)) : inner;
      return { first: Math.min(first, wide.first) - distance, last: Math.max(last, wide.last) + distance };
    },
  };
  const isChosen = (day: Day): boolean => chosen.has(day);
  const storyOf = (origin: Day): string[] => {
    const story = chosen.why(origin);
    land(origin, story);
    return story;
  };
  const reach = chosen.first <= chosen.last ? reachOf(chosen) : chosen;
  function reachOf({ first, last }: Days): { first: Day; last: Day } {
    const shifted = { first: first - distance, last: last + distance };
    const wide = calendar.widen({ first, last }, distance + 2, (day) => !isTakenOut(day));
    const beyond = calendar.widen(shifted, 2, (day) => !isTakenOut(day));
    return { first: Math.min(wide.first, beyond.first), last: Math.max(wide.last, beyond.last) };
  }
  return {
    ...overlapOf(ignoresCalendar ? [reach] : [reach, calendar.working]),
    has: landsOn(isChosen, move),
    why(day) {
      const origins = movesInto({ first: day, last: day }, isChosen, move).map(([origin]) => origin);
      if (origins.length === 0) return chosen.has(day) ? storyOf(day) : chosen.why(day);
      const together = origins.length > 1 ? [`The ${origins.length} runs that fall on ${formatDay(day)} are one.`] : [];
      return [...origins.flatMap(storyOf), ...together];
    },
  };
}

/** How many days that are taken out a run passes over before it is dropped. */
const MOST_PASSED = 62;
