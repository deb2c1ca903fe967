// When a job or a folder starts, given its own keys and those of the folders around it.
import { type Almanac, type Day, type Schedule, instantAt, localTime, parseTime } from "../calendar/index.js";
import { type BusinessClock, businessDayAt, startOf } from "./business-days.js";
import type { Scheduled } from "./keys.js";

/** What holds for a whole server. */
export interface Site extends BusinessClock {
  readonly almanac: Almanac;
}

type Inherited = "window" | "keepActive" | "priority" | "missing" | "account" | "queue" | "requires" | "everyMember";

export class Timing implements BusinessClock {
  readonly own: Scheduled;
  /** Of the nearest folder around it that has a document. */
  readonly outer: Timing | undefined;
  readonly zone: string;
  readonly newDay: number;
  /** Its own. */
  readonly schedule: Schedule | undefined;
  /** The outermost level that has a schedule. That one starts it, and the schedules within only narrow the days. */
  readonly starter: Timing | undefined;
  readonly paused: boolean;
  readonly disabled: boolean;

  /** `levels` are the folders from the outside in, and then the job or folder itself. */
  static of(levels: readonly Scheduled[], site: Site): Timing {
    let timing: Timing | undefined;
    for (const level of levels) timing = new Timing(level, timing, site);
    return timing as Timing;
  }

  constructor(own: Scheduled, outer: Timing | undefined, site: Site) {
    const around = outer ?? site;
    this.own = own;
    this.outer = outer;
    this.schedule =
      own.schedule === undefined ? undefined : site.almanac.schedule(own.schedule, own.zone ?? around.zone);
    this.zone = own.zone ?? this.schedule?.zone ?? around.zone;
    this.newDay = parseTime(own.newDay ?? "") ?? around.newDay;
    this.starter = outer?.starter ?? (this.schedule && this);
    this.paused = own.paused === true || outer?.paused === true;
    this.disabled = own.disabled === true || outer?.disabled === true;
  }

  /** Its schedule and its triggers start it. */
  get isLive(): boolean {
    return !this.paused && !this.disabled;
  }

  /** One that has a say in its schedule, or in that of a folder around it. */
  get disabledCalendar(): string | undefined {
    return this.schedule?.disabledCalendar ?? this.outer?.disabledCalendar;
  }

  /** Why the starts of its own schedule are only recorded. */
  get skipped(): string | undefined {
    const calendar = this.schedule?.disabledCalendar;
    return calendar && `Its schedule relies on the calendar "${calendar}", which is disabled`;
  }

  /** Its own value, or that of the nearest folder that has one. */
  inherited<Key extends Inherited>(key: Key): Scheduled[Key] {
    return this.own[key] ?? this.outer?.inherited(key);
  }

  /** Its own schedule, or else that of the nearest folder that has one. */
  get nearestSchedule(): Schedule | undefined {
    return this.schedule ?? this.outer?.nearestSchedule;
  }

  /** The next or the previous business date on which it is scheduled. Without a schedule, that is every day. */
  dateBeside(day: Day, which: "previous" | "next"): Day | undefined {
    const { schedule } = this;
    if (!schedule) return this.outer ? this.outer.dateBeside(day, which) : day + (which === "next" ? 1 : -1);
    // Within a folder its days are business dates. Those of its own starts can belong to the date before.
    if (this.starter !== this) return which === "next" ? schedule.nextDay(day) : schedule.previousDay(day);
    const firstFrom = (date: Day): Day | undefined => {
      const start = schedule.next(startOf(date, this) - 1);
      return start === undefined ? undefined : businessDayAt(start, this);
    };
    if (which === "next") return firstFrom(day + 1);
    for (let near = schedule.previousDay(day + 2); near !== undefined; near = schedule.previousDay(near)) {
      const found = [near + 1, near, near - 1].find((date) => date < day && firstFrom(date) === date);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** The time of day of its schedule around that day, if it names just one. */
  onlyTime(day: Day): number | undefined {
    const { schedule } = this;
    if (!schedule?.hasTimes || !schedule.oncePerDay) return undefined;
    const [start] = schedule.startsOn(schedule.nextDay(day - 1) ?? schedule.previousDay(day) ?? day);
    return start === undefined ? undefined : localTime(start, this.zone).time;
  }

  /** Whether a folder run of this business date takes it along. */
  joinsOn(day: Day): boolean {
    return this.schedule?.includes(day) ?? true;
  }

  /** Its own times of day, as instants within a business day. In a folder run it waits for the first, and repeats at the others. */
  timesOn(day: Day, scheduledDay = day): number[] {
    const { schedule } = this;
    if (!schedule?.hasTimes) return [];
    const start = startOf(day, this);
    const [morning, rest] = [[] as number[], [] as number[]];
    for (const instant of schedule.startsOn(scheduledDay)) {
      const { time } = localTime(instant, schedule.zone);
      const here = day === scheduledDay ? instant : instantAt(day, time, schedule.zone);
      if (here >= start) rest.push(here);
      else morning.push(instantAt(day + 1, time, schedule.zone));
    }
    return [...rest, ...morning];
  }

  /** The starts that come of its starter's schedule on one calendar day. Within a folder, some can fall on a later day. */
  startsOn(day: Day): number[] {
    const { starter } = this;
    const starts = starter?.schedule?.startsOn(day) ?? [];
    if (!starter || starter === this) return starts;
    const all = starts.flatMap((instant) => this.#startsWith(instant, businessDayAt(instant, starter)));
    return [...new Set(all)].sort((a, b) => a - b);
  }

  /** In the folder run that its starter begins at `instant`. */
  #startsWith(instant: number, day: Day): number[] {
    if (this.starter === this || !this.outer) return [instant];
    if (!this.joinsOn(day)) return [];
    const [first = -Infinity, ...later] = this.timesOn(day);
    return this.outer.#startsWith(instant, day).flatMap((outer) => {
      const start = Math.max(outer, first);
      return [start, ...later.filter((time) => time > start)];
    });
  }
}
