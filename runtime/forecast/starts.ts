import { type Day, formatDay } from "../calendar/index.js";
import type { ForecastDays, ForecastPage, ForecastQuery, ForecastRange } from "../protocol/index.js";
import { rangeOf } from "./range.js";
import { type Roster, type Scope, type Track, checkScope } from "./roster.js";
import { type Series, describeRange, describeStart, sweep } from "./sweep.js";

/** One page, in the order of time. Throws InvalidInput. */
export function forecastStarts(roster: Roster, query: ForecastQuery, today: Day): ForecastPage {
  const range = rangeOf(query, today);
  const { found, next } = sweep(seriesOf(roster, query), range, query);
  return { ...describeRange(range), items: found.map(describeStart), next };
}

/** How many starts each day has. Throws InvalidInput. */
export function forecastDays(roster: Roster, query: ForecastRange, today: Day): ForecastDays {
  const range = rangeOf(query, today);
  const all = seriesOf(roster, query);
  const days = Array.from({ length: range.last - range.first + 1 }, (_, index) => range.first + index).map((day) => ({
    date: formatDay(day),
    starts: all.reduce((sum, series) => sum + series.startsOn(day).length * series.subjects.length, 0),
  }));
  return { ...describeRange(range), days };
}

function seriesOf(roster: Roster, scope: Scope): Series[] {
  checkScope(scope, roster);
  const byTrack = new Map<Track, Series>();
  for (const subject of roster.subjects(scope)) {
    const track = roster.trackOf(subject);
    if (!track.timing.starter || byTrack.get(track)?.subjects.push(subject)) continue;
    byTrack.set(track, { track, subjects: [subject], startsOn: (day) => track.startsOn(day) });
  }
  return [...byTrack.values()];
}
