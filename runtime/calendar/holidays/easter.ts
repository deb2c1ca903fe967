import { type Day, dayOf } from "../day.js";
import { onOrAfter } from "./civil.js";

const SUNDAY = 6;

/** The Sunday after the church's full moon, which follows a cycle of 19 years. */
export function easterOf(year: number, church: "western" | "orthodox"): Day {
  const cycle = year % 19;
  const century = Math.floor(year / 100);
  const droppedLeapDays = century - Math.floor(century / 4) - 2;
  const equinox = dayOf(year, 3, 21);
  if (church === "orthodox") return onOrAfter(equinox + droppedLeapDays + ((19 * cycle + 15) % 30) + 1, SUNDAY);
  const moonDrift = Math.floor((8 * century + 13) / 25);
  const moon = (19 * cycle + 17 + droppedLeapDays - moonDrift) % 30;
  const isLate = moon === 29 || (moon === 28 && cycle > 10);
  return onOrAfter(equinox + moon - (isLate ? 1 : 0) + 1, SUNDAY);
}
