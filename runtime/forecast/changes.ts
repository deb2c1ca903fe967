// The starts that one set of documents has and another lacks.
import { type Day, type DayRange, instantAt } from "../calendar/index.js";
import { idOf } from "../documents/index.js";
import type { ForecastChange, ForecastChanges, ForecastQuery } from "../protocol/index.js";
import { rangeOf } from "./range.js";
import { type Roster, type Scope, checkScope } from "./roster.js";
import { type Series, describeRange, describeStart, sweep } from "./sweep.js";
import type { Track } from "./track.js";

interface Difference extends Series {
  readonly change: ForecastChange["change"];
}

/** One page, in the order of time. Throws InvalidInput. */
export function forecastChanges(before: Roster, after: Roster, query: ForecastQuery, today: Day): ForecastChanges {
  const range: DayRange = rangeOf(query, today);
  const { found, next } = sweep(differencesOf(before, after, query), range, query);
  const items = found.map((each) => ({ change: each.series.change, ...describeStart(each) }));
  const tracks = new Set(after.subjects(query).map((subject) => after.trackOf(subject)));
  return { ...describeRange(range), items, next, warnings: after.warningsFor(tracks, range.last, today) };
}

function differencesOf(before: Roster, after: Roster, scope: Scope): Difference[] {
  checkScope(scope, before, after);
  const subjects = new Map(
    [before, after].flatMap((roster) => roster.subjects(scope)).map((each) => [idOf(each), each]),
  );
  const hasSameAlmanac = before.hasSameAlmanac(after);
  const byPair = new Map<string, Difference[]>();
  for (const subject of subjects.values()) {
    const [old, fresh] = [before, after].map((roster) => (roster.has(subject) ? roster.trackOf(subject) : undefined));
    if (old?.signature === fresh?.signature && (hasSameAlmanac || !old?.hasReferences)) continue;
    const pair = `${old?.signature} ${fresh?.signature}`;
    if (!byPair.has(pair)) byPair.set(pair, [...onlyIn(old, fresh, "lost"), ...onlyIn(fresh, old, "gained")]);
    for (const difference of byPair.get(pair) ?? []) difference.subjects.push(subject);
  }
  return [...byPair.values()].flat();
}

/** To pause a job loses all its starts. Those of one that stays paused are compared like any others. */
function onlyIn(track: Track | undefined, other: Track | undefined, change: Difference["change"]): Difference[] {
  if (!track?.timing.starter || (track.timing.paused && other?.timing.paused === false)) return [];
  const rival = other?.timing.paused === track.timing.paused ? other : undefined;
  const startsOn = (day: Day): number[] => {
    const own = track.startsOn(day);
    if (!rival || own.length === 0) return own;
    const isAligned = [day, day + 1].every((each) => instantAt(each, 0, rival.zone) === instantAt(each, 0, track.zone));
    const days = isAligned ? [day] : [day - 2, day - 1, day, day + 1, day + 2];
    const shared = new Set(days.flatMap((each) => rival.startsOn(each)));
    return own.filter((at) => !shared.has(at));
  };
  return [{ change, track, subjects: [], startsOn }];
}
