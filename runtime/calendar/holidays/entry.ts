// What every way of writing a holiday comes down to.
import type { Day } from "../day.js";

export type Observed = "nearest" | "next" | "previous" | "sunday";

/** Days in a row, both ends included. */
export interface Span {
  readonly name: string;
  readonly first: Day;
  readonly last: Day;
}

export interface Yearly {
  readonly name: string;
  /** Each begins within a year of `year`, and lasts no longer than one. */
  spansOf(year: number): Span[];
  /** Undefined if it goes on for ever. */
  readonly lastYear?: number;
  readonly observed?: Observed;
}

export type Entry = Span | Yearly;

export function isSpan(entry: Entry): entry is Span {
  return "first" in entry;
}

/** For a holiday that was given no name. */
export const UNNAMED = "a holiday";
