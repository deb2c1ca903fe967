import { compileFormat } from "./format.js";
import { cultureOf } from "./locale.js";
import { momentAt } from "./moment.js";
import { readMoment } from "./read-date.js";
import { checkZone } from "./zone.js";

/** Milliseconds since the epoch, from an ISO 8601 date or time. Without an offset it is read in `zone`. */
export function parseInstant(text: string, zone: string): number {
  checkZone(zone);
  return readMoment(text, zone).epochMilliseconds;
}

/** Writes milliseconds since the epoch in a standard or custom date format. */
export function formatInstant(now: number, zone: string, format: string, locale?: string): string {
  return compileFormat(format, cultureOf(locale))(momentAt(now, zone));
}
