// Time zones. Asking Intl is slow, so each zone remembers its offset at every UTC midnight that it was asked about,
// and the moment of each change. That relies on no zone changing its clocks twice within two days.
import { type Place, Refusal, nearest } from "../definitions/index.js";
import { type Day, formatDay } from "./day.js";
import { DAY, HOUR, MINUTE, SECOND, formatTime, formatTimeInFull } from "./time.js";

class Zone {
  readonly #format: Intl.DateTimeFormat;
  readonly #atMidnight = new Map<Day, number>();
  readonly #changes = new Map<Day, number>();

  constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone, year: "numeric", timeZoneName: "longOffset" });
  }

  offsetAt(instant: number): number {
    const day = Math.floor(instant / DAY);
    const before = this.#offsetOn(day);
    const after = this.#offsetOn(day + 1);
    return before === after || instant < this.#changeOn(day) ? before : after;
  }

  #offsetOn(day: Day): number {
    let offset = this.#atMidnight.get(day);
    if (offset === undefined) this.#atMidnight.set(day, (offset = this.#ask(day * DAY)));
    return offset;
  }

  #changeOn(day: Day): number {
    const known = this.#changes.get(day);
    if (known !== undefined) return known;
    let [early, late] = [day * DAY, (day + 1) * DAY];
    while (late - early > 1) {
      const middle = Math.floor((early + late) / 2);
      if (this.#ask(middle) === this.#offsetOn(day)) early = middle;
      else late = middle;
    }
    this.#changes.set(day, late);
    return late;
  }

  #ask(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.#format.format(instant)) ?? [];
    const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND;
    return sign === "+" ? size : 0 - size;
  }
}

const zones = new Map<string, Zone>();

/** Intl would also take an offset, which follows no daylight saving, and "BST", which it places in Bangladesh. */
const IANA_NAME = /^(?:[a-z][\w/+-]{3,63}|UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK]|GB|NZ)$/i;

function zoneNamed(name: string): Zone {
  let zone = zones.get(name);
  if (zone) return zone;
  try {
    if (IANA_NAME.test(name)) zone = new Zone(name);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  if (!zone) throw unknownZone(name);
  zones.set(name, zone);
  return zone;
}

function unknownZone(name: string): Refusal {
  const known = [...Intl.supportedValuesOf("timeZone"), "UTC"];
  const cityOf = (zone: string): string => zone.slice(zone.lastIndexOf("/") + 1);
  const byCity = new Map(known.map((zone) => [cityOf(zone), zone]));
  const meant = byCity.get(nearest(cityOf(name), byCity.keys()) ?? "") ?? nearest(name, known);
  return new Refusal(`"${name}" is not a time zone`, {
    culprit: name,
    fix: meant === undefined ? "Use an IANA name, such as Europe/Paris or UTC." : `Did you mean "${meant}"?`,
  });
}

/** Throws a Refusal unless it is an IANA name. */
export function requireZone(zone: string): void {
  zoneNamed(zone);
}

const WITHOUT_SUMMER_TIME: ReadonlyMap<string, string> = new Map([
  ["EST", "America/New_York, or America/Panama for the same offset all year"],
  ["MST", "America/Denver, or America/Phoenix for the same offset all year"],
]);

export function checkZone(zone: string, place: Place): void {
  place.attempt(() => zoneNamed(zone));
  const meant = WITHOUT_SUMMER_TIME.get(zone.toUpperCase());
  if (meant) place.warn(`"${zone}" has no daylight saving`, { fix: `Write ${meant}.` });
}

/** How far the zone's clocks are ahead of UTC, in milliseconds. */
export function offsetAt(instant: number, zone: string): number {
  return zoneNamed(zone).offsetAt(instant);
}

/** A time that the clocks skip is later by the length of the gap. Of one that they show twice, it gives the first. */
export function instantAt(day: Day, time: number, zone: string): number {
  const wall = day * DAY + time;
  const before = offsetAt(wall - DAY, zone);
  if (offsetAt(wall - before, zone) === before) return wall - before;
  const after = offsetAt(wall + DAY, zone);
  return wall - (offsetAt(wall - after, zone) === after ? after : before);
}

export function localTime(instant: number, zone: string): { day: Day; time: number } {
  const wall = instant + offsetAt(instant, zone);
  const day = Math.floor(wall / DAY);
  return { day, time: wall - day * DAY };
}

/** Such as `2027-01-29T18:00:00-05:00`. */
export function formatInstant(instant: number, zone: string): string {
  const { day, time } = localTime(instant, zone);
  const offset = offsetAt(instant, zone);
  return `${formatDay(day)}T${formatTimeInFull(time)}${offset < 0 ? "-" : "+"}${formatTime(Math.abs(offset))}`;
}
