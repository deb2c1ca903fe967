import { type Day, type DayRange, formatDay, readDay } from "../calendar/index.js";
import { InvalidInput, Refusal } from "../definitions/index.js";
import type { ForecastRange } from "../protocol/index.js";

const DEFAULT_DAYS = 31;
const MOST_YEARS = 100;
const YEARS = { first: "1970", last: "2999" };

/** Throws InvalidInput. */
export function rangeOf({ from, to }: ForecastRange, today: Day): DayRange {
  const first = from === undefined ? today : dayAsked("from", from);
  const last = to === undefined ? first + DEFAULT_DAYS - 1 : dayAsked("to", to);
  if (last < first) {
    const start = `${from === undefined ? "today, " : ""}${formatDay(first)}`;
    throw badQuery("to", `the last day, ${formatDay(last)}, comes before the first, which is ${start}`);
  }
  if (last - first > MOST_YEARS * 366) throw badQuery("to", `a forecast covers at most ${MOST_YEARS} years`);
  return { first, last };
}

/** Throws InvalidInput. */
export function dayAsked(key: string, text: string): Day {
  try {
    const day = readDay(text);
    if (text >= YEARS.first && text.slice(0, 4) <= YEARS.last) return day;
    throw new Refusal(`a forecast knows the years from ${YEARS.first} to ${YEARS.last}`);
  } catch (error) {
    throw error instanceof Refusal ? badQuery(key, error.message, error.fix) : error;
  }
}

export function badQuery(path: string, message: string, fix?: string): InvalidInput {
  return new InvalidInput([{ severity: "error", path, message, fix }]);
}
