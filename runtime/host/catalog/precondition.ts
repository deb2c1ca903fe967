import { type Key, kindNamed } from "../../documents/index.js";
import { Rejection } from "../rejection.js";

/** Revision numbers, or "*" for any. */
export interface Precondition {
  /** The current revision must be one of these. */
  readonly match?: readonly number[] | "*";
  /** It must be none of these. */
  readonly noneMatch?: readonly number[] | "*";
}

/** Such as `job "sales/export"`. */
export function describe({ kind, name }: Key): string {
  return `${kindNamed(kind)?.noun ?? kind} "${name}"`;
}

export function missing(key: Key): Rejection {
  return new Rejection("missing", `There is no ${describe(key)}.`);
}

/** Why a document whose revision is `current` does not meet it. */
export function unmet(
  { match, noneMatch }: Precondition,
  key: Key,
  current: number | undefined,
): Rejection | undefined {
  const isAmong = (numbers: readonly number[] | "*"): boolean =>
    current !== undefined && (numbers === "*" || numbers.includes(current));
  if ((!match || isAmong(match)) && !(noneMatch && isAmong(noneMatch))) return undefined;
  if (current === undefined) return new Rejection("outdated", `There is no ${describe(key)}.`);
  return new Rejection(
    "outdated",
    `The ${describe(key)} ${match ? "has changed: it is" : "already exists,"} at revision ${current}.`,
  );
}
