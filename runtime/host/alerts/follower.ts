// Follows the events, and raises the alerts that they call for.
//
// - All that an event leads to is stored in the commit that moves the cursor past it, by compare-and-set. So a crash
//   neither loses nor doubles an alert, and the commit of a run does nothing for it.
// - Events that lead to nothing need no commit. Looking at them again leads to nothing again.
// - A host that has no rule looks only now and then.
import { ALERTING_EVENTS } from "../../scheduler/index.js";
import {
  type AlertCursor,
  type Database,
  dueDelays,
  eventsOfTypes,
  lastEventId,
  moveAlertCursor,
  nextAlertDueAt,
  readAlertCursor,
  readAlertSources,
  troubledSubjects,
} from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import type { Engine } from "../runs/engine.js";
import { type Deed, Matcher } from "./matcher.js";
import { Sources } from "./sources.js";
import { Storms } from "./storms.js";
import { Threads } from "./threads.js";

/** These bound the time for which a step's commit can hold up those of runs. */
const A_STEP = { events: 100, delays: 30, span: 5000 };
const COMMITS_BETWEEN_LOOKS = 500;
const EVENTS_BETWEEN_SAVES = 5000;

/** What is stored, and how far it has looked beyond that. It is read again after any failure. */
interface Standing {
  cursor: AlertCursor;
  position: number;
  dueAt: number;
  readonly matcher: Matcher;
}

export class Follower {
  readonly #engine: Engine;
  readonly #onCommit: () => void;
  readonly #alarm: Alarm;
  #standing: Standing | undefined;
  #isStale = false;
  #stopListening: (() => void) | undefined;

  /** `onCommit` is called when messages may have become due. */
  constructor(engine: Engine, onCommit: () => void) {
    this.#engine = engine;
    this.#onCommit = onCommit;
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#step(isNewTerm));
  }

  start(): void {
    const { store } = this.#engine;
    let commits = 0;
    const stops = [
      store.onCommit(() => {
        if (!this.#standing?.matcher.isIdle || ++commits % COMMITS_BETWEEN_LOOKS === 0) this.wake();
      }),
      store.onNews("documents", () => this.wake()),
      store.onNews("notices", () => this.wake()),
      // Somebody has changed when an incident is due.
      store.onNews("incidents", () => {
        this.#isStale = true;
        this.wake();
      }),
    ];
    this.#stopListening = () => stops.forEach((stop) => stop());
    this.wake();
  }

  wake(): void {
    if (this.#stopListening) this.#alarm.set(this.#engine.clock.now());
  }

  stop(): Promise<void> {
    this.#stopListening?.();
    return this.#alarm.stop();
  }

  async #step(isNewTerm: boolean): Promise<number> {
    if (this.#isStale || isNewTerm) [this.#standing, this.#isStale] = [undefined, false];
    try {
      return await this.#advance((this.#standing ??= await this.#engine.store.read((db) => this.#load(db))));
    } catch (error) {
      this.#standing = undefined;
      throw error;
    }
  }

  async #load(db: Database): Promise<Standing> {
    const cursor = await readAlertCursor(db);
    const sources = new Sources(this.#engine, await readAlertSources(db));
    const matcher = new Matcher(this.#engine, sources, await troubledSubjects(db));
    return { cursor, position: cursor.position, matcher, dueAt: await nextAlertDueAt(db) };
  }

  async #advance(standing: Standing): Promise<number> {
    const { store, clock } = this.#engine;
    const [now, after] = [clock.now(), standing.position];
    const newest = await store.read(lastEventId);
    const span = { after, last: Math.min(newest, after + A_STEP.span), limit: A_STEP.events };
    const events = newest > after ? await store.read((db) => eventsOfTypes(db, ALERTING_EVENTS, span)) : [];
    const position = events[A_STEP.events - 1]?.id ?? Math.max(after, span.last);
    const isDue = standing.dueAt <= now;
    const deeds: Deed[] = isDue ? [({ storms }) => storms.settleDue(), ({ threads }) => threads.settleDue()] : [];
    for (const delay of isDue ? await store.read((db) => dueDelays(db, now, A_STEP.delays)) : [])
      deeds.push(...(await standing.matcher.afterDelay(delay)));
    deeds.push(...(await standing.matcher.deedsFor(events)));

    if (deeds.length > 0 || position - standing.cursor.position >= EVENTS_BETWEEN_SAVES) {
      if (!(await this.#commit(standing.cursor, position, deeds, now))) {
        this.#standing = undefined;
        return clock.now();
      }
      standing.cursor = { position, version: standing.cursor.version + 1 };
      standing.dueAt = await store.read(nextAlertDueAt);
    }
    standing.position = position;
    // Commits that came while it was idle have not woken it, and it may have rules by now.
    return position > after ? clock.now() : standing.dueAt;
  }

  #commit(cursor: AlertCursor, position: number, deeds: readonly Deed[], now: number): Promise<boolean> {
    const engine = this.#engine;
    const work = async (tx: Database): Promise<boolean> => {
      if (!(await moveAlertCursor(tx, cursor, position))) return false;
      const commit = { tx, engine, now, storms: new Storms(tx, engine, now), threads: new Threads(tx, engine, now) };
      for (const deed of deeds) await deed(commit);
      await commit.storms.save();
      return true;
    };
    // Also after a failure: a commit whose answer was lost may have gone through.
    return engine.store.write(work).finally(this.#onCommit);
  }
}
