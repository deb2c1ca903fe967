// What the triggers have in common for which the host has to look.
import { type Place, formatDuration } from "../../definitions/index.js";
import { checkExpressions } from "../../expressions/index.js";

/** It is part of a key in the database, and PostgreSQL limits those. */
const LONGEST_TARGET = 500;

/** The moment at which a trigger decides. */
export interface Occasion {
  readonly now: number;
  /** When its minimum interval is over. */
  readonly opensAt: number;
  readonly minInterval: number;
}

/** What follows from one check. It is stored in one commit. */
export interface Conclusion<State> {
  readonly state: State;
  /** The variables of each run to start. */
  readonly firings: readonly Readonly<Record<string, string>>[];
  readonly nextAt: number;
  /** Why it fires no more than that. */
  readonly reason: string;
}

export function occasionOf(now: number, firedAt: number | null, minInterval: number): Occasion {
  // A firing in the future means that the clock was set back.
  return { now, minInterval, opensAt: firedAt === null || firedAt > now ? now : firedAt + minInterval };
}

export function describeInterval({ minInterval }: Occasion): string {
  return `the minimum interval of ${formatDuration(minInterval)}`;
}

/** Of a path or an address. `parse` throws a Refusal, and gets only what holds no expression. */
export function checkWatched(written: string, place: Place, parse: (text: string) => unknown): void {
  const refusal = checkExpressions(written);
  if (written.length > LONGEST_TARGET) place.error(`this is longer than the limit of ${LONGEST_TARGET} characters`);
  else if (refusal) place.refuse(refusal);
  else if (/\{\{.*\}\}/.test(written))
    place.error("a {{template}} cannot stand here", { fix: "Write a variable as ${name}." });
  else if (!/\$\{|%%|@@|@[A-Za-z]+\(/.test(written)) place.attempt(() => parse(written));
}
