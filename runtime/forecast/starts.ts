import { type Day, formatDay } from "../calendar/index.js";
import type { ForecastDays, ForecastPage, ForecastQuery, ForecastRange } from "../protocol/index.js";
import { rangeOf } from "./range.js";
import { type Roster, type Scope, checkScope } from "./roster.js";
import { type Series, describeRange, describeStart, sweep } from "./sweep.js";
import type { Track } from "./track.js";

/** One page, in the order of time. Throws InvalidInput. */
export function forecastStarts(roster: Roster, query: ForecastQuery, today: Day): ForecastPage {
  const range = rangeOf(query, today);
  const all = seriesOf(roster, query);
  const { found, next } = sweep(all, range, query);
  const warnings = roster.warningsFor(
    all.map(({ track }) => track),
    range.last,
    today,
  );
  return { ...describeRange(range), items: found.map(describeStart), next, warnings };
}

/** How many starts each day has. Throws InvalidInput. */
export function forecastDays(roster: Roster, query: ForecastRange, today: Day): ForecastDays {
  const range = rangeOf(query, today);
  const all = seriesOf(roster, query);
  const days = Array.from({ length: range.last - range.first + 1 }, (_, index) => {
    const day = { date: formatDay(range.first + index), starts: 0, paused: 0 };
    for (const { track, subjects } of all) {
      const count = track.startsOn(range.first + index).length * subjects.length;
      day.starts += count;
      if (track.timing.paused) day.paused += count;
    }
    return day;
  });
  const warnings = roster.warningsFor(
    all.map(({ track }) => track),
    range.last,
    today,
  );
  return { ...describeRange(range), days, warnings };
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
