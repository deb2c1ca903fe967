// Rules that are valid, but seldom do what their author expects.
import { type Place, listWords, toList } from "../definitions/index.js";
import { civilDate, daysInMonth, parseDay } from "./day.js";
import { readMonths } from "./own-days.js";
import { itemsOf } from "./references.js";
import type { Rule } from "./schema.js";
import type { Token } from "./tokens.js";

export interface PlacedToken extends Token {
  readonly place: Place;
  readonly calendars: readonly string[];
}

export function warnOfMisreadings(
  { custom, calendar, cron, confirm }: Rule,
  tokens: readonly PlacedToken[],
  place: Place,
): void {
  for (const [text, path] of itemsOf(calendar === undefined ? custom : undefined, "custom")) {
    if (/[BE]OF?BF?[WMQY]|BDAY/i.test(text))
      place.at(...path).warn("without a calendar, every day is a working day", { fix: 'Name one in "calendar".' });
  }
  for (const { text, sign, selector, calendars, place: at } of confirm ? [] : tokens) {
    if (selector.kind !== "dates" || selector.from !== Infinity || sign !== "" || calendars.length === 0) continue;
    const fix = 'Write L1 for the last working day, or "+last" for the last day, working or not.';
    at.warn("this skips each month that ends on a day off", { culprit: text, fix });
  }
  const [date = "", , weekDay = ""] = cron?.trim().split(/\s+/).slice(-3) ?? [];
  if (
    [date, weekDay].some((field) => field.startsWith("*/")) &&
    ![date, weekDay].some((field) => /^(\*|\?|\*\/1)$/.test(field))
  ) {
    const fix = 'If it needs both, as in the cron of most Unix systems, move the days of the week to "weekDays".';
    place.at("cron").warn("a day needs only one of these two day fields", { fix });
  }
}

export function warnOfLostDays(rule: Rule, tokens: readonly PlacedToken[], place: Place): void {
  const { repeat, confirm, clamp, fiscal } = rule;
  const months = readMonths(rule.months ?? "1-12");
  const shortest = fiscal ? 28 : Math.min(...months.map((month) => daysInMonth(2001, month)));
  const lacking = (date: number, at: Place, culprit?: string): void => {
    if (clamp !== undefined || date <= shortest || date === Infinity) return;
    const fix = "Write clamp: true to run on the last day of those months, or clamp: false to skip them.";
    at.warn(`some months have no day ${date}, and are skipped`, { culprit, fix });
  };
  const start = parseDay(repeat?.start ?? "");
  const isRepeatAlone = [rule.weekDays, rule.monthDays, rule.dates, rule.custom].every((key) => key === undefined);
  if (repeat && start !== undefined && isRepeatAlone && !fiscal) {
    const { month, date } = civilDate(start);
    const step = repeat.months ?? (repeat.quarters ?? 0) * 3 + (repeat.years ?? 0) * 12;
    const lengths = months
      .filter((each) => step > 0 && isReached(each - month, step))
      .map((each) => daysInMonth(2001, each));
    if (date > Math.min(...lengths)) lacking(date, place.at("repeat", "start"));
  }

  for (const { text, sign, selector, calendars, place: at } of tokens) {
    if (selector.kind === "dates" && sign !== "-") lacking(selector.from, at, text);
    const isNearEdge =
      selector.kind === "dates" && (sign === ">" ? selector.to >= 27 : sign === "<" && selector.from <= 4);
    if (isNearEdge && calendars.length > 0 && new Set(months).size < 12) {
      const fix = 'To move a day after "months" has chosen it, use "confirm".';
      at.warn(`${text} can move a run into another month, and "months" judges it there`, { culprit: text, fix });
    }
    const moves = confirm?.policy === "next" || confirm?.policy === "previous";
    const twice = calendars.filter((name) => toList(confirm?.calendar).includes(name));
    if (moves && sign === "" && ["dates", "weekDays", "nth"].includes(selector.kind) && twice.length > 0) {
      const names = listWords(
        twice.map((name) => `"${name}"`),
        "and",
      );
      at.warn(`${text} is dropped on the days off of ${names}, before "confirm" can move it`, {
        culprit: text,
        fix: `Write "+${text}", or name the calendar only in "confirm".`,
      });
    }
  }
}

/** Whether steps of so many months ever arrive `months` later in the year. */
function isReached(months: number, step: number): boolean {
  return Array.from({ length: 12 }, (_, count) => count * step).some((total) => (total - months) % 12 === 0);
}
