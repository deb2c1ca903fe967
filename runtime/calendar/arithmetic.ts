// Date arithmetic: a base, then steps in order, as in <BOY/+MONTH=11/+DAY=24>.
import { Refusal, suggest } from "../definitions/index.js";
import { type Calendar, NO_CALENDAR } from "./calendar.js";
import { type Day, type DayRange, formatDay } from "./day.js";
import { type Days, type Move, daysWhere, isWithin, landsOn } from "./days.js";
import { Reckoning, type Unit } from "./reckoning.js";
import type { FiscalDefinition } from "./schema.js";

export interface ArithmeticContext {
  /** Without one, every day is a working day. */
  readonly calendar?: Calendar;
  readonly fiscal?: FiscalDefinition;
  /** 0 for Monday, which is the default. */
  readonly weekStart?: number;
}

const STEP_NAMES = ["DAY", "WEEK", "MONTH", "YEAR", "BDAY"] as const;
const RELATIVE: ReadonlyMap<string, number> = new Map([
  ["YESTERDAY", -1],
  ["TODAY", 0],
  ["TOMORROW", 1],
]);
const UNITS: Readonly<Record<string, Unit>> = { W: "week", M: "month", Q: "quarter", Y: "year" };
const MOST_STEPS = 20;
const LARGEST_STEP = 999;

interface Step {
  readonly name: (typeof STEP_NAMES)[number];
  readonly count: number;
}

export interface Arithmetic {
  readonly text: string;
  /** The base is an end of the period that holds today. For TODAY and its like, that period is the day. */
  readonly unit: Unit;
  readonly isEnd: boolean;
  readonly isFiscal: boolean;
  readonly isBusiness: boolean;
  readonly steps: readonly Step[];
}

/** Throws a Refusal. The angle brackets can be left out. */
export function readArithmetic(text: string): Arithmetic {
  const inner = /^<(.*)>$/s.exec(text.trim())?.[1] ?? text;
  const [written = "", ...rest] = inner.split("/").map((part) => part.trim());
  if (rest.length > MOST_STEPS) throw new Refusal(`date arithmetic has at most ${MOST_STEPS} steps`);
  const steps = rest.map(readStep);
  const count = RELATIVE.get(written.toUpperCase());
  if (count !== undefined) {
    const base = { unit: "day", isEnd: false, isFiscal: false, isBusiness: false } as const;
    return { text, ...base, steps: [{ name: "DAY", count }, ...steps] };
  }
  const [, end, kind = "", letter = ""] = /^([BE])O(F|B|FB|BF)?([WMQY])$/.exec(written.toUpperCase()) ?? [];
  const unit = UNITS[letter];
  if (unit)
    return { text, unit, isEnd: end === "E", isFiscal: kind.includes("F"), isBusiness: kind.includes("B"), steps };
  throw new Refusal(`"${written}" is not a base of date arithmetic`, {
    culprit: written,
    fix: "Use TODAY, YESTERDAY or TOMORROW, or BO or EO with W, M, Q or Y, such as EOM, EOBM or BOFQ.",
  });
}

function readStep(text: string): Step {
  const [, sign, written = "", size = "1"] = /^([+-]) *([a-z]+) *(?:= *(\d+))?$/i.exec(text) ?? [];
  const name = STEP_NAMES.find((known) => known === written.toUpperCase());
  if (name && Number(size) <= LARGEST_STEP) return { name, count: sign === "-" ? 0 - Number(size) : Number(size) };
  if (name) throw new Refusal(`a step is at most ${LARGEST_STEP}`, { culprit: text });
  const fix = sign ? suggest(written, STEP_NAMES) : "Write a sign, a unit and a number, such as +DAY=2 or -BDAY.";
  throw new Refusal(`"${text}" is not a step of date arithmetic`, { culprit: text, fix });
}

/** The day that `text` stands for, seen from `today`. Throws a Refusal. */
export function computeDay(text: string, today: Day, context: ArithmeticContext = {}): Day {
  const { baseOf, steps } = compile(readArithmetic(text), context);
  const base = baseOf(today);
  const day = base === undefined ? undefined : steps.land(base);
  if (day !== undefined) return day;
  const { title } = context.calendar ?? NO_CALENDAR;
  throw new Refusal(`${text} has no value on ${formatDay(today)}: ${title} lacks the working days for it`);
}

/** Every day that it stands for, seen from any day. */
export function daysOfArithmetic(arithmetic: Arithmetic, context: ArithmeticContext): Days {
  const { baseOf, steps } = compile(arithmetic, context);
  return daysWhere(
    landsOn((day) => baseOf(day) === day, steps),
    `a result of ${arithmetic.text}`,
  );
}

function compile(
  { text, unit, isEnd, isFiscal, isBusiness, steps }: Arithmetic,
  { calendar = NO_CALENDAR, fiscal, weekStart }: ArithmeticContext,
): { baseOf: (today: Day) => Day | undefined; steps: Move } {
  if (isFiscal && !fiscal) throw new Refusal(`${text} needs a fiscal year`, { fix: 'Add "fiscal".' });
  const reckoning = new Reckoning(weekStart, isFiscal ? fiscal : undefined);
  const moves = steps.map((step) => moveOf(step, calendar, reckoning));
  return {
    baseOf(today) {
      const period = reckoning.around(unit, today);
      const edge = isEnd ? period.last : period.first;
      const base = isBusiness ? calendar.roll(edge, isEnd ? -1 : 1) : edge;
      return base !== undefined && isWithin(base, period) ? base : undefined;
    },
    steps: {
      land: (day) => moves.reduce<Day | undefined>((at, move) => (at === undefined ? at : move.land(at)), day),
      origins: (range) => moves.reduceRight((later, move) => move.origins(later), range),
    },
  };
}

/** How much longer one month can be than another, fiscal ones too. */
const MONTH_SLACK = 14;

function moveOf({ name, count }: Step, calendar: Calendar, reckoning: Reckoning): Move {
  if (name === "BDAY") {
    return {
      land: (day) => calendar.addWorkingDays(day, count),
      origins: (range) => calendar.widen(range, Math.abs(count) + 1),
    };
  }
  const isMonths = name === "MONTH" || name === "YEAR";
  const size = count * { DAY: 1, WEEK: 7, MONTH: 1, YEAR: 12 }[name];
  const add = (day: Day, by: number): Day => (isMonths ? reckoning.addMonths(day, by) : day + by);
  return {
    land: (day) => add(day, size),
    origins: ({ first, last }): DayRange => ({
      first: add(first, -size),
      last: add(last, -size) + (isMonths ? MONTH_SLACK : 0),
    }),
  };
}
