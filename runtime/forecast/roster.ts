// The jobs and folders of a forecast. Those that start alike share one Track, so its days are worked out once.
import * as z from "zod";
import { type Almanac, type Day, warningIfEnded } from "../calendar/index.js";
import { type Problem, flagKeys, suggest, toData } from "../definitions/index.js";
import { type StoredRevision, foldersAround, idOf, storedAlmanac, treeOf } from "../documents/index.js";
import type { ForecastRange } from "../protocol/index.js";
import {
  type BusinessClock,
  type Scheduled,
  type Subject,
  Timing,
  folderKeys,
  isInFolder,
} from "../scheduler/index.js";
import { badQuery } from "./range.js";
import { Track, levelsOf } from "./track.js";

export type Scope = Pick<ForecastRange, "job" | "folder">;

const scheduledSchema = z.object({ ...folderKeys, name: z.string(), disabled: flagKeys.disabled });
const TIMING_KEYS = ["schedule", "zone", "newDay", "paused", "disabled"];

export class Roster {
  readonly clock: BusinessClock;
  readonly #almanac: Almanac;
  readonly #revisions: ReadonlyMap<string, StoredRevision>;
  readonly #tracks = new Map<string, Track>();
  readonly #bySubject = new Map<string, Track>();

  /** Of two revisions of one document, the later counts. */
  constructor(revisions: readonly StoredRevision[], clock: BusinessClock) {
    this.clock = clock;
    this.#revisions = new Map(revisions.map((revision) => [idOf(revision), revision]));
    this.#almanac = storedAlmanac(this.#ofKinds("calendar", "schedule"));
  }

  /** As it would be after applying these. */
  with(revisions: readonly StoredRevision[]): Roster {
    return new Roster([...this.#revisions.values(), ...revisions], this.clock);
  }

  has(subject: Subject): boolean {
    return this.#revisions.has(idOf(subject));
  }

  subjects({ job, folder }: Scope = {}): Subject[] {
    return (this.#ofKinds("job", "folder").filter(({ hidden }) => !hidden) as Subject[]).filter(({ kind, name }) => {
      if (job !== undefined) return kind === "job" && name === job;
      return folder === undefined || isInFolder(name, folder) || (kind === "folder" && name === folder);
    });
  }

  hasSameAlmanac(other: Roster): boolean {
    const [own, others] = [this.#ofKinds("calendar", "schedule"), other.#ofKinds("calendar", "schedule")];
    const textOf = (revision?: StoredRevision): string =>
      JSON.stringify([revision?.content.json, revision?.content.files]);
    return (
      own.length === others.length && own.every((each) => textOf(each) === textOf(other.#revisions.get(idOf(each))))
    );
  }

  trackOf(subject: Subject): Track {
    let track = this.#bySubject.get(idOf(subject));
    if (track) return track;
    const folder = this.#foldersAround(subject).at(-1);
    const outer = folder && this.trackOf(folder);
    const written = this.#written(subject);
    const keys = Object.fromEntries(TIMING_KEYS.filter((key) => key in written).map((key) => [key, written[key]]));
    const signature = (outer?.signature ?? "") + JSON.stringify(keys);
    track = this.#tracks.get(signature);
    if (!track) {
      const timing = new Timing(scheduled({ ...keys, name: subject.name }), outer?.timing, this.#site);
      this.#tracks.set(signature, (track = new Track(timing, signature, outer)));
    }
    this.#bySubject.set(idOf(subject), track);
    return track;
  }

  /** Its own, or that of the nearest folder that has one. */
  queueOf(subject: Subject): string | undefined {
    const { queue } = this.#written(subject) as { queue?: string | null };
    const folder = queue ? undefined : this.#foldersAround(subject).at(-1);
    return folder ? this.queueOf(folder) : (queue ?? undefined);
  }

  /** Of the calendars behind these tracks that have no dates for `day`. */
  warningsFor(tracks: Iterable<Track>, day: Day, today: Day): Problem[] {
    const levels = new Set([...tracks].flatMap(({ timing }) => levelsOf(timing)));
    const names = this.#almanac.calendarsBehind([...levels].flatMap(({ own }) => own.schedule ?? []));
    return names.sort().flatMap((name) => {
      if (this.#revisions.get(idOf({ kind: "calendar", name }))?.hidden) return [];
      const calendar = this.#almanac.calendar(name);
      const warning = calendar && warningIfEnded(calendar, day, today);
      return warning ? [{ severity: "warning", message: warning.message, fix: warning.fix }] : [];
    });
  }

  /** Unlike that of its Track, it has the names and all keys. */
  timingOf(subject: Subject): Timing {
    const levels = [...this.#foldersAround(subject), subject].map((each) => scheduled(this.#written(each)));
    return Timing.of(levels, this.#site);
  }

  get #site(): BusinessClock & { almanac: Almanac } {
    return { ...this.clock, almanac: this.#almanac };
  }

  #ofKinds(...kinds: string[]): StoredRevision[] {
    return [...this.#revisions.values()].filter(({ kind }) => kinds.includes(kind));
  }

  #foldersAround({ name }: Subject): Subject[] {
    return foldersAround(name)
      .map((each): Subject => ({ kind: "folder", name: each }))
      .filter((each) => this.has(each));
  }

  #written(subject: Subject): Record<string, unknown> {
    return JSON.parse(this.#revisions.get(idOf(subject))?.content.json ?? "{}") as Record<string, unknown>;
  }
}

/** Throws InvalidInput unless one of the rosters has what `scope` names. */
export function checkScope({ job, folder }: Scope, ...rosters: Roster[]): void {
  if (job !== undefined && folder !== undefined) throw badQuery("folder", "give a job or a folder, not both");
  const [kind, name] = job === undefined ? ["folder", folder] : ["job", job];
  if (name === undefined || rosters.some((roster) => roster.subjects({ job, folder }).length > 0)) return;
  const all = rosters.flatMap((roster) => roster.subjects());
  const own = all.filter((each) => each.kind === kind).map((each) => each.name);
  const folders = kind === "folder" ? all.flatMap((each) => foldersAround(each.name)).filter(Boolean) : [];
  if (all.some((each) => each.name === name)) {
    const other = kind === "job" ? "folder" : "job";
    throw badQuery(kind, `"${name}" is a ${other}, not a ${kind}`, `Ask for it as a ${other}.`);
  }
  const inFolder = own.find((each) => each.endsWith(`/${name}`));
  throw badQuery(kind, `there is no ${kind} "${name}"`, suggest(inFolder ?? name, new Set([...own, ...folders])));
}

/** The schemas take each scalar as text. */
function scheduled(written: object): Scheduled {
  const given = Object.entries(written).filter(([, value]) => value !== null);
  return scheduledSchema.parse(toData(treeOf(Object.fromEntries(given))));
}
