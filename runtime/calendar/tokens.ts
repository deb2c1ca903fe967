// Reads the items of `weekDays` and `monthDays`: a sign, and then what kind of day is meant.
import { Refusal } from "../definitions/index.js";
import { WEEK_DAYS, indexOfName } from "./day.js";
import { type Scale, WEEK_DAY_SCALE, readRange, splitSeries } from "./series.js";

export type ListKey = "weekDays" | "monthDays";
export type Sign = "" | "+" | "-" | ">" | "<";

/** A negative `nth` counts from the end. */
export type Selector =
  | { readonly kind: "all" }
  | { readonly kind: "weekDays"; readonly weekDays: readonly number[] }
  /** `to` is Infinity for the month's last day. */
  | { readonly kind: "dates"; readonly from: number; readonly to: number }
  /** The nth day of the month that is one of `weekDays`. */
  | { readonly kind: "nth"; readonly nth: number; readonly weekDays: readonly number[]; readonly noun: string }
  | { readonly kind: "working"; readonly nth: number; readonly period?: string }
  | { readonly kind: "inWeek"; readonly nth: number; readonly week: number };

export interface Token {
  readonly text: string;
  readonly sign: Sign;
  readonly selector: Selector;
}

const EXAMPLES = {
  weekDays: "mon, mon-fri, 2nd tue, last fri, D1, L1 or D3W2",
  monthDays: '15, 1-5, last, last weekday, D3, L1, ">15" or -L1',
};
const ORDINALS = ["first", "second", "third", "fourth", "fifth"];
const GROUPS: ReadonlyMap<string, readonly number[]> = new Map([
  ["day", [0, 1, 2, 3, 4, 5, 6]],
  ["weekday", [0, 1, 2, 3, 4]],
  ["weekend day", [5, 6]],
]);

/** A fiscal month can have six weeks. */
export function readTokens(text: string, key: ListKey, isFiscal: boolean): Token[] {
  return splitSeries(text).flatMap((item) => {
    if (item === "") throw new Refusal("this day is empty", { fix: 'Put a day that starts with > in quotes: ">1".' });
    const [, sign = "", body = ""] = /^([+<>-]?) *(.*)$/s.exec(item) ?? [];
    const selectors = readSelectors(body, key, isFiscal ? 42 : 31);
    if (selectors) return selectors.map((selector) => ({ text: item, sign: sign as Sign, selector }));
    const isNumbered = key === "weekDays" && /^\d/.test(body);
    throw new Refusal(`"${item}" is not a day of the ${key === "weekDays" ? "week" : "month"}`, {
      culprit: item,
      fix: `${isNumbered ? "Weeks start on different days, so write a name" : "Write a day"} such as ${EXAMPLES[key]}.`,
    });
  });
}

function readSelectors(body: string, key: ListKey, longestMonth: number): Selector[] | undefined {
  const dates: Scale = { noun: "a day of the month", least: 1, most: longestMonth };
  const selector =
    (/^all$/i.test(body) ? ({ kind: "all" } as const) : undefined) ??
    readNth(body, longestMonth) ??
    (key === "weekDays" ? (readInWeek(body) ?? readWeekDays(body)) : readDates(body, dates));
  return selector ? [selector] : readWorking(body, key === "weekDays" ? 7 : longestMonth);
}

function readNth(body: string, longestMonth: number): Selector | undefined {
  const words = body.toLowerCase().replace(/ +/g, " ");
  const [, number, word, fromEnd, name = ""] = /^(?:(\d+)(?:st|nd|rd|th)|([a-z]+)) (last )?(.+)$/.exec(words) ?? [];
  const count = word === "last" && !fromEnd ? 1 : word === undefined ? Number(number) : ORDINALS.indexOf(word) + 1;
  const weekDay = indexOfName(name, WEEK_DAYS);
  const weekDays = weekDay === undefined ? GROUPS.get(name) : [weekDay];
  if (!weekDays || count < 1) return undefined;
  const noun = weekDay === undefined ? name : (WEEK_DAYS[weekDay] as string);
  if (count > Math.min(longestMonth, Math.ceil(longestMonth / 7) * weekDays.length))
    throw new Refusal(`no month has a ${body}`, { culprit: body });
  return { kind: "nth", nth: word === "last" || fromEnd ? -count : count, weekDays, noun };
}

function readWeekDays(body: string): Selector | undefined {
  const isNames = /^[a-z]+( ?- ?[a-z]+)?$/i.test(body);
  return isNames ? { kind: "weekDays", weekDays: readRange(body, WEEK_DAY_SCALE) } : undefined;
}

function readInWeek(body: string): Selector | undefined {
  const [, nth, week] = /^D([0-7])W([1-6])$/i.exec(body) ?? [];
  return week === undefined ? undefined : { kind: "inWeek", nth: Number(nth) || 7, week: Number(week) };
}

function readDates(body: string, scale: Scale): Selector | undefined {
  if (/^last$/i.test(body)) return { kind: "dates", from: Infinity, to: Infinity };
  const [, from, toLast] = /^(\d+)(?: ?- ?(?:\d+|(last)))?$/i.exec(body) ?? [];
  if (from === undefined) return undefined;
  const dates = readRange(toLast ? from : body, scale);
  return { kind: "dates", from: Number(from), to: toLast ? Infinity : Math.max(...dates) };
}

/** `D3`, `L1`, `D1-D5`, and each with a period: `D3PA`. */
function readWorking(body: string, most: number): Selector[] | undefined {
  const [, end, from = "", to = from, period] = /^([DL])(\d+)(?:-\1(\d+))?(?:P([\w-]+|\*))?$/i.exec(body) ?? [];
  if (end === undefined) return undefined;
  const scale = { noun: "a working day's number", least: 1, most: period !== undefined && most > 7 ? 366 : most };
  const [low, high] = [Number(from), Number(to)].sort((a, b) => a - b);
  return readRange(`${low ?? ""}-${high ?? ""}`, scale).map((nth) => ({
    kind: "working",
    nth: end.toUpperCase() === "L" ? -nth : nth,
    period,
  }));
}
