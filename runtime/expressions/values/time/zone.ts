import { Temporal } from "temporal-polyfill";
import { nearest, Refusal } from "../../../definitions/index.js";
import { quote } from "../quote.js";

/** Temporal would also take an offset or a whole timestamp for a zone, and neither follows daylight saving. */
const ZONE_NAME = /^[A-Za-z][\w/+-]{0,63}$/;

export function checkZone(zone: string): void {
  if (isZone(zone)) return;
  const meant = nearestZone(zone);
  throw new Refusal(`${quote(zone)} is not a time zone`, {
    culprit: zone,
    fix: meant === undefined ? "Use an IANA name, such as Europe/Paris or UTC." : `Did you mean "${meant}"?`,
  });
}

function isZone(zone: string): boolean {
  if (!ZONE_NAME.test(zone)) return false;
  try {
    new Temporal.ZonedDateTime(0n, zone);
    return true;
  } catch {
    return false;
  }
}

function nearestZone(written: string): string | undefined {
  const zones = [...Intl.supportedValuesOf("timeZone"), "UTC"];
  const byCity = new Map(zones.map((zone) => [cityOf(zone), zone]));
  return byCity.get(nearest(cityOf(written), byCity.keys()) ?? "") ?? nearest(written, zones);
}

function cityOf(zone: string): string {
  return zone.slice(zone.lastIndexOf("/") + 1);
}
