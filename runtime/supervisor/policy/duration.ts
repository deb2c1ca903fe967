import { DURATION_HINT, type Place, formatDuration, parseDuration } from "../../definitions/index.js";

/** The most that a delay or a time limit can be. It fits in one timer. */
export const LONGEST_WAIT = 7 * 86_400_000;

/** The duration under `key` of the map at `place`, if it is written and sound. */
export function readDuration(place: Place, key: string, { least = 0, most = Infinity } = {}): number | undefined {
  const at = place.entries().find(([name]) => name === key)?.[1];
  const written = at?.node.value;
  if (!at || typeof written !== "string") return undefined;
  const duration = written === "0" ? 0 : parseDuration(written);
  if (duration === undefined) at.error(`"${key}" is not a duration`, { fix: DURATION_HINT });
  else if (duration < least) at.error(`"${key}" must be ${formatDuration(least)} or more`);
  else if (duration > most) at.error(`"${key}" must be ${formatDuration(most)} or less`);
  return duration;
}
