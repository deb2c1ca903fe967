// Starts what is due, and follows the documents. All that it knows is in rows: one timer stands for the earliest start.
import { formatDay } from "../../calendar/index.js";
import {
  type Bookmark,
  type DueStart,
  type Subject,
  type Timing,
  businessDayAt,
  dueStarts,
} from "../../scheduler/index.js";
import { type Database, earliestStarts, moveBookmark } from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { holdAfterRestore } from "../backup.js";
import { describeBug } from "../bug.js";
import { Turns } from "../catalog/index.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import type { Engine } from "../runs/engine.js";
import { followAmendments } from "./amendments.js";
import { addBareRun } from "./bare-run.js";

const SCHEDULES_A_STEP = 100;
const STARTS_A_STEP = 1000;
/** If a step comes later than this, the machine has slept or its clock has leapt, and the starts in between were missed. */
const LONGEST_DELAY = 5 * 60_000;
/** The longest time for which no host is on duty although one is up. */
const HANDOVER = 15_000;
/** The host that has stored documents follows them itself, unless it fails. */
const AFTER_FOREIGN_APPLY = 1000;

interface Firing {
  readonly subject: Subject;
  readonly from: number;
  readonly bookmark: Bookmark;
  readonly starts: readonly (DueStart & { readonly date?: string; readonly missed?: boolean })[];
}

export class Timetable {
  readonly #engine: Engine;
  readonly #onChange: () => void;
  readonly #alarm: Alarm;
  readonly #turns = new Turns(1);
  /** Starts before this were missed. */
  #awakeSince = 0;
  #nextStep = 0;
  #started = false;
  /** Counts the changes to documents that another host may have followed. */
  #edition = 0;

  /** `onChange` is called when runs or triggers may have become due. */
  constructor(engine: Engine, onChange: () => void) {
    this.#engine = engine;
    this.#onChange = onChange;
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#turns.take(() => this.#step(isNewTerm)));
  }

  start(): void {
    const { store, clock, crew } = this.#engine;
    this.#started = true;
    this.#awakeSince = clock.now() - (crew.hasStandby ? HANDOVER : 0);
    this.#alarm.set(clock.now());
    if (!store.cluster) return;
    store.onNews("documents", () => {
      this.#edition++;
      this.#alarm.set(clock.now() + AFTER_FOREIGN_APPLY);
    });
    store.onNews("timetable", () => {
      this.#alarm.set(clock.now());
      this.#onChange();
    });
  }

  stop(): Promise<void> {
    return this.#alarm.stop();
  }

  /** Resolves once all stored documents are in force. */
  async follow(): Promise<void> {
    try {
      while (!this.#engine.mode.draining && (await this.#turns.take(() => followAmendments(this.#engine))));
    } finally {
      if (this.#started) {
        this.#alarm.set(this.#engine.clock.now());
        this.#onChange();
      }
    }
  }

  async #step(isNewTerm: boolean): Promise<number> {
    const { store, clock } = this.#engine;
    // What the last host on duty has left undone fell due while this one was up, and so was not missed.
    if (isNewTerm)
      [this.#awakeSince, this.#nextStep] = [Math.max(this.#awakeSince, clock.now() - LONGEST_DELAY), clock.now()];
    if (clock.now() - this.#nextStep > LONGEST_DELAY) this.#awakeSince = clock.now();
    const followed = await followAmendments(this.#engine);
    const [now, edition] = [clock.now(), this.#edition];
    const earliest = await store.read((db) => earliestStarts(db, SCHEDULES_A_STEP));
    const due = earliest.filter(({ nextAt }) => nextAt <= now);
    const firings = await this.#plan(due, now);
    // A bookmark that another host has set anew can have the same time, and must not move by the old schedule.
    const fire = async (tx: Database): Promise<void> =>
      this.#fire(tx, edition === this.#edition ? firings : await this.#plan(due, now));
    if (firings.length > 0) await store.write(fire).finally(this.#onChange);
    else if (followed) this.#onChange();
    return (this.#nextStep = followed || firings.length > 0 ? clock.now() : (earliest[0]?.nextAt ?? Infinity));
  }

  async #plan(due: readonly (Subject & { nextAt: number })[], now: number): Promise<Firing[]> {
    const timings = await this.#engine.catalog.blueprints.timings(due);
    const firings: Firing[] = [];
    let count = 0;
    for (const [index, { kind, name, nextAt }] of due.entries()) {
      const firing = { subject: { kind, name }, from: nextAt, ...this.#startsOf(timings[index], nextAt, now) };
      firings.push(firing);
      if ((count += firing.starts.length) >= STARTS_A_STEP) break;
    }
    return firings;
  }

  #startsOf(open: (() => Timing) | undefined, nextAt: number, now: number): Pick<Firing, "starts" | "bookmark"> {
    const none = { nextAt: null, lastAt: nextAt, oncePerDay: false };
    try {
      const timing = open?.();
      // Its amendment has come in between, and will set the bookmark.
      if (!timing?.schedule || timing.starter !== timing || !timing.isLive) return { starts: [], bookmark: none };
      const { starts, bookmark } = dueStarts(timing.schedule, nextAt, timing.own.missed, {
        now,
        missedBefore: this.#awakeSince,
      });
      return {
        starts: starts.map((start) => ({
          ...start,
          date: formatDay(businessDayAt(start.at, timing)),
          skipped: start.skipped ?? timing.skipped,
          missed: start.skipped !== undefined && timing.skipped === undefined,
        })),
        bookmark,
      };
    } catch (error) {
      // One schedule must not hold up the others.
      this.#engine.log.error(describeBug(error), "A schedule cannot be read");
      const skipped =
        "Its schedule cannot be read, and is off until the document changes. The host's log has the details";
      return { starts: [{ at: nextAt, skipped, missed: true }], bookmark: none };
    }
  }

  async #fire(tx: Database, firings: readonly Firing[]): Promise<void> {
    // The host that the backup was taken from may have made these starts.
    const held = holdAfterRestore(this.#engine.mode.paused);
    for (const { subject, from, bookmark, starts } of firings) {
      if (!(await moveBookmark(tx, subject, from, bookmark))) continue;
      for (const { at, date, catchesUp, skipped, missed } of starts) {
        await addBareRun(tx, this.#engine, {
          subject,
          order: { cause: catchesUp ? "catch-up" : "schedule", date },
          by: "schedule",
          scheduledFor: at,
          held: skipped === undefined ? held : undefined,
          skipped,
          why: missed ? "missed" : undefined,
        });
      }
    }
  }
}
