// Gives each run a visit when it is due. A run that waits is only a row: one timer stands for the earliest of all.
import { setTimeout as sleep } from "node:timers/promises";
import { hasEnded } from "../../protocol/index.js";
import {
  CLAIMED,
  type Claim,
  type Database,
  Outage,
  claimDue,
  handOver,
  nextWakeAt,
  readRun,
  runsClaimedBy,
} from "../../store/index.js";
import { Alarm } from "../alarm.js";
import { describeBug } from "../bug.js";
import { Rejection } from "../rejection.js";
import type { RunData } from "./change.js";
import { runOf } from "./commands.js";
import { ended } from "./endings.js";
import type { Engine } from "./engine.js";
import { type RunRecord, Superseded, openRow } from "./record.js";
import type { Records } from "./records.js";
import { commandOf, isAborting, priorityOf } from "./stored.js";
import { Visit } from "./visit.js";

/** Few enough to leave the API its turns while many runs are due. */
const CLAIMS_A_STEP = 100;
const AFTER_OUTAGE = 1000;
const DRAIN_POLL = 10;

interface Presence {
  visit?: Visit;
  /** It came due once more while its visit was ending. */
  again?: boolean;
}

export class Dispatcher {
  readonly #engine: Engine;
  readonly #records: Records;
  readonly #alarm: Alarm;
  readonly #present = new Map<string, Presence>();
  /** This process may hold claims that it has not heard of. */
  #isInDoubt = false;

  constructor(engine: Engine, records: Records) {
    const { keeper, checkpoints } = engine.workplace;
    this.#engine = engine;
    this.#records = records;
    this.#alarm = new Alarm(engine, () => this.#claim());
    records.watchAll(({ id, row, progress }, { stirs }, before) => {
      if (stirs) this.wake();
      if (row.wakeAt !== null && row.wakeAt !== CLAIMED) this.#alarm.set(row.wakeAt);
      // Its outcome and its output are on disk now.
      const command = commandOf(before);
      if (command !== undefined && command !== commandOf(progress)) void keeper.discard(command);
      this.#present.get(id)?.visit?.drive?.noticeAbort();
    });
    // A commit whose answer was lost may have claimed runs, or made them due.
    engine.store.onCommit(() => {
      if (!engine.store.cluster || engine.store.outage?.full !== false) return;
      this.#isInDoubt = true;
      this.#alarm.set(engine.clock.now() + AFTER_OUTAGE);
    });
    checkpoints.watch((key) => {
      const step = Number(key.slice(key.lastIndexOf(".") + 1));
      this.#present
        .get(runOf(key))
        ?.visit?.drive?.commands.noteCheckpoint(step)
        .catch(() => undefined);
    });
  }

  /** Before any run is accepted: counts the commands that were left running, and clears away the others. */
  async sweep(): Promise<void> {
    const { store, vault, workplace, slots } = this.#engine;
    for (const id of workplace.keeper.ids()) {
      const row = await store.read((db) => readRun(db, runOf(id)));
      if (row && commandOf(openRow(row, vault).progress) === id) slots.take(runOf(id), { kind: "commands" });
      else void workplace.keeper.discard(id);
    }
  }

  wake(): void {
    this.#alarm.set(this.#engine.clock.now());
  }

  /** Here or, as far as can be told, in another process. */
  isDriving(record: RunRecord): boolean {
    return record.isElsewhere || this.#present.get(record.id)?.visit?.leaving === false;
  }

  /** Another process has handed these runs over, or changed them. Without ids, it may have done so to any. */
  lookAt(ids?: readonly string[]): void {
    this.#records.notice(ids);
    for (const id of ids ?? []) this.visit(id);
    if (ids) return;
    this.#isInDoubt = true;
    this.wake();
  }

  /** Its claims are void, so it begins anew as after a restart. Commands go on. */
  async letGo(): Promise<void> {
    for (const { visit } of this.#present.values()) visit?.record.supersede();
    this.#engine.workplace.keeper.reopen();
    // The visits give up their slots first.
    await new Promise(setImmediate);
    await this.sweep();
  }

  /** `fresh` is the run, if it was stored just now. */
  visit(id: string, fresh?: RunData): void {
    const { slots, mode, crew } = this.#engine;
    const present = this.#present.get(id);
    if (present) present.again = true;
    if (present || mode.draining || crew.awaitsRoom) return;
    const presence: Presence = {};
    this.#present.set(id, presence);
    slots.leaveLine(id);
    void this.#records
      .use(id, (record) => this.#make((presence.visit = new Visit(this.#engine, record))), fresh)
      .catch((error: unknown) => this.#failed(id, error))
      .then(() => {
        const { visit, again } = presence;
        this.#present.delete(id);
        slots.release(id);
        if (again) this.visit(id);
        else if (visit?.queueFor && visit.record.row.wakeAt === CLAIMED && !visit.record.isElsewhere)
          slots.queue(id, visit.queueFor, isAborting(visit.record.progress), priorityOf(visit.record));
      });
  }

  /** No call starts any more. Requests that cannot be repeated get `patience` to answer; commands are left running. */
  async drain(patience: number): Promise<void> {
    const { mode, workplace } = this.#engine;
    const deadline = performance.now() + patience;
    const visits = (): Visit[] => [...this.#present.values()].flatMap(({ visit }) => visit ?? []);
    mode.draining = true;
    const stopped = this.#alarm.stop();
    while (performance.now() < deadline && visits().some(({ drive, leaving }) => !leaving && drive?.awaitsAnswer))
      await sleep(DRAIN_POLL);
    workplace.close();
    const saved = visits().map(async (visit) => {
      await visit.drive?.save().catch(() => undefined);
      visit.leaving = true;
      await visit.record.settle();
    });
    // A database that is out must not keep the host for ever.
    await Promise.race([
      Promise.all([stopped, ...saved]),
      sleep(Math.max(deadline - performance.now(), AFTER_OUTAGE * 5), undefined, { ref: false }),
    ]);
  }

  async #claim(): Promise<number | undefined> {
    const { store, clock, crew } = this.#engine;
    if (crew.awaitsRoom) return undefined;
    try {
      if (this.#isInDoubt) await this.#findClaims();
      const due = await store.read(nextWakeAt);
      if (due === undefined || due > clock.now()) return due;
      for (const { id, holder } of await store.write((tx) => this.#claimDue(tx)))
        if (holder === crew.name) this.visit(id);
      return clock.now();
    } catch (error) {
      // The claim may have been made all the same.
      this.#isInDoubt = true;
      throw error;
    }
  }

  async #claimDue(tx: Database): Promise<Claim[]> {
    const { clock, crew } = this.#engine;
    const claims = await claimDue(tx, clock.now(), CLAIMS_A_STEP, crew.name);
    for (const { id, holder } of claims) if (holder !== null && holder !== crew.name) handOver(tx, holder, id);
    return claims;
  }

  async #findClaims(): Promise<void> {
    const { store, crew, slots } = this.#engine;
    this.#isInDoubt = false;
    // As a write, it comes after the commit that is in doubt.
    for (const id of await store.write((tx) => runsClaimedBy(tx, crew.name))) if (!slots.isInLine(id)) this.visit(id);
  }

  async #make(visit: Visit): Promise<void> {
    try {
      await Promise.race([visit.make(), visit.evicted]);
    } catch (error) {
      if (error instanceof Outage || error instanceof Superseded) throw error;
      this.#engine.log.error({ run: visit.record.id, ...describeBug(error) }, "A run met an error of the host's own");
      await this.#giveUp(visit.record);
    } finally {
      visit.leaving = true;
    }
  }

  #giveUp(record: RunRecord): Promise<void> {
    const reason = "The host met an error of its own, so the outcome is unknown. Its log has the details";
    return record.insist((run) =>
      hasEnded(run.row) ? undefined : ended(run, { status: "interrupted", reason }, this.#engine.clock.now()),
    );
  }

  #failed(id: string, error: unknown): void {
    const { clock, log } = this.#engine;
    if (error instanceof Outage) clock.at(clock.now() + AFTER_OUTAGE, () => this.visit(id));
    else if (!(error instanceof Rejection)) log.error({ run: id, ...describeBug(error) }, "A run cannot be read");
  }
}
