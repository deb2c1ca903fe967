import { DURATION_HINT, type Place, formatDuration, parseDuration } from "../definitions/index.js";

/** Milliseconds, of a duration that has been checked. */
export function lengthOf(written: string | undefined): number {
  return parseDuration(written ?? "") ?? 0;
}

export function checkDuration(written: string | undefined, place: Place, least = 0): void {
  if (written === undefined) return;
  const length = written === "0" ? 0 : parseDuration(written);
  if (length === undefined) place.error(`"${written}" is not a duration`, { fix: DURATION_HINT });
  else if (length < least) place.error(`this must be ${formatDuration(least)} or more`);
}
