// Makes the checks of file triggers and monitors. A check changes nothing until its one commit, which stores what was
// seen together with the runs that follow from it, and only if the trigger's row is still as it was read. So a crash, an
// edit or another host costs at most a check, which is then made again.
import { setMaxListeners } from "node:events";
import { InvalidInput, Refusal } from "../../definitions/index.js";
import {
  type FileState,
  type Conclusion,
  type MonitorState,
  type Occasion,
  type TriggerDefinition,
  fileWatchOf,
  intervalsOf,
  lengthOf,
  occasionOf,
} from "../../scheduler/index.js";
import {
  type Database,
  Outage,
  type TriggerId,
  type TriggerRow,
  bringChecksForward,
  earliestChecks,
  hasChecksAfter,
  readTrigger,
  recordEvent,
  storeCheck,
} from "../../store/index.js";
import type { Alarm } from "../alarm.js";
import { holdAfterRestore } from "../backup.js";
import { describeBug } from "../bug.js";
import { DutyAlarm } from "../crew/duty-alarm.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import { fireTrigger } from "../scheduling/fire-trigger.js";
import { checkFiles } from "./file-check.js";
import { checkMonitor } from "./monitor-check.js";
import type { Check } from "./surroundings.js";

const AT_ONCE = 500;
const CHECKS_A_STEP = 50;
const AFTER_FAILURE = 1000;
/** A timer does not notice when the machine sleeps. */
const LONGEST_SLEEP = 5000;

/** By kind, since a trigger with a name keeps its row when it becomes another kind. */
interface State {
  readonly file?: FileState;
  readonly monitor?: MonitorState;
}

type Decide = (occasion: Occasion) => Conclusion<State> & { readonly stalled?: true };

export class Watchman {
  readonly #engine: Engine;
  readonly #alarm: Alarm;
  readonly #stop = new AbortController();
  readonly #checks = new Map<string, Promise<void>>();
  /** Those whose last check could not be stored, each with the time of its next try. */
  readonly #resting = new Map<string, number>();
  #lastStep = Infinity;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.#alarm = new DutyAlarm(engine, (isNewTerm) => this.#step(isNewTerm));
    setMaxListeners(0, this.#stop.signal);
  }

  get underWay(): number {
    return this.#checks.size;
  }

  wake(): void {
    this.#alarm.set(this.#engine.clock.now());
  }

  async stop(): Promise<void> {
    await this.#alarm.stop();
    this.#stop.abort();
    await Promise.all(this.#checks.values());
  }

  async #step(isNewTerm: boolean): Promise<number> {
    const { store, clock } = this.#engine;
    if (isNewTerm) this.#lastStep = Infinity;
    await this.#followClock();
    const limit = this.#checks.size + this.#resting.size + CHECKS_A_STEP;
    const earliest = await store.read((db) => earliestChecks(db, limit));
    const now = clock.now();
    for (const [key, until] of this.#resting) if (until <= now) this.#resting.delete(key);
    // An apply that adds a trigger wakes it.
    if (earliest.length === 0) return Infinity;
    const latest = now + (this.#resting.size > 0 ? AFTER_FAILURE : LONGEST_SLEEP);
    for (const { dueAt, ...id } of earliest) {
      const key = JSON.stringify(id);
      if (dueAt > now) return Math.min(dueAt, latest);
      // The end of any check wakes it.
      if (this.#checks.size >= AT_ONCE) return latest;
      if (!this.#checks.has(key) && !this.#resting.has(key)) this.#checks.set(key, this.#attend(key, id));
    }
    return earliest.length === limit ? now : latest;
  }

  /** When duty begins, and when the clock has been set back. */
  async #followClock(): Promise<void> {
    const { store, clock } = this.#engine;
    const now = clock.now();
    if (now < this.#lastStep && (await store.read((db) => hasChecksAfter(db, now))))
      await store.write((tx) => bringChecksForward(tx, now));
    this.#lastStep = now;
  }

  async #attend(key: string, id: TriggerId): Promise<void> {
    const { clock, log } = this.#engine;
    try {
      await this.#check(id);
    } catch (error) {
      if (!(error instanceof Outage)) log.error(describeBug(error), "The check of a trigger cannot be stored");
      this.#resting.set(key, clock.now() + AFTER_FAILURE);
    }
    this.#checks.delete(key);
    this.wake();
  }

  async #check(id: TriggerId): Promise<void> {
    const engine = this.#engine;
    const { signal } = this.#stop;
    const row = await engine.store.read((db) => readTrigger(db, id));
    if (!row || (row.dueAt ?? Infinity) > engine.clock.now()) return;
    const definition = JSON.parse(row.definition) as TriggerDefinition;
    const state = JSON.parse(row.state ?? "{}") as State;
    const check = { engine, row, definition, signal };
    const decide = await observe(check, state).catch((error: unknown) => stall(check, state, error));
    // A request that was cut off says nothing of its target.
    if (signal.aborted) return;
    const fired = await engine.store
      .write((tx) => conclude(tx, check, decide))
      .catch((error: unknown) => {
        // The commit may have gone through all the same.
        this.#engine.wake();
        throw error;
      });
    if (fired) this.#engine.wake();
  }
}

async function observe(check: Check, state: State): Promise<Decide> {
  const { file, monitor = {} } = check.definition;
  const kind = file === undefined ? "monitor" : "file";
  const decide =
    file === undefined
      ? await checkMonitor(check, monitor, state.monitor)
      : await checkFiles(check, fileWatchOf(file), state.file);
  return (occasion) => {
    const conclusion = decide(occasion);
    return { ...conclusion, state: { [kind]: conclusion.state } };
  };
}

/** A check that cannot be made leaves all that was seen as it is. */
function stall({ engine, definition: { file, monitor = {} } }: Check, state: State, error: unknown): Decide {
  if (error instanceof Outage) throw error;
  const { every } = file === undefined ? intervalsOf(monitor) : fileWatchOf(file);
  const reason = `It cannot check: ${causeOf(error, engine)}`;
  return ({ now }) => ({ state, firings: [], nextAt: now + every, reason, stalled: true });
}

function causeOf(error: unknown, { log }: Engine): string {
  if (error instanceof Refusal) return error.explanation;
  if (error instanceof Rejection) return error.message;
  if (error instanceof InvalidInput) return error.problems.map(({ message }) => message).join("; ");
  log.error(describeBug(error), "The check of a trigger met an error of the host's own");
  return "the host met an error of its own. Its log has the details";
}

/** Tells whether it fired. */
async function conclude(tx: Database, { engine, row, definition }: Check, decide: Decide): Promise<boolean> {
  const now = engine.clock.now();
  const { state, firings, nextAt, reason, stalled } = decide(
    occasionOf(now, row.firedAt, lengthOf(definition.minInterval)),
  );
  const outcome = { dueAt: nextAt, checkedAt: now, state: JSON.stringify(state), reason, stalled: stalled ? 1 : 0 };
  if (!(await storeCheck(tx, row, outcome))) return false;
  if (outcome.stalled !== row.stalled) await announce(tx, row, outcome);
  // The host that the backup was taken from may have fired for the same.
  const held = holdAfterRestore(engine.mode.paused);
  for (const values of firings) {
    if ((await fireTrigger(tx, engine, row, { values, held })) === undefined)
      throw new Error("A trigger did not fire, so what it saw must not be stored");
  }
  return firings.length > 0;
}

function announce(
  tx: Database,
  { kind, name, key }: TriggerRow,
  { checkedAt, reason, stalled }: { checkedAt: number; reason: string; stalled: number },
): Promise<void> {
  const type = stalled ? "trigger.stalled" : "trigger.recovered";
  return recordEvent(tx, { at: checkedAt, type, subject: `${kind}/${name}`, data: { trigger: key, reason } });
}
