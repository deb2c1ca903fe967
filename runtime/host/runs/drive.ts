// Moves one run on, from its stored state until it ends or has to wait. This is where the host keeps its promise.
//
// - A call that must not be made twice is made only once its intent is on disk. The intent goes in the commit that
//   stores the call's effect. So a drive that finds an intent never makes that call: it rejoins it, or is interrupted.
// - Nothing else is waited for. The state after a poll is stored a moment later, since a crash only repeats the poll.
// - A drive always leaves with a commit that says when the run is next due. A run can be driven at any time without harm.
import {
  type CallRequest,
  type Job,
  type RunEvent,
  type RunState,
  type Transition,
  reopened,
} from "../../pipeline/index.js";
import { Run } from "../../runner/index.js";
import { CLAIMED } from "../../store/index.js";
import { heldAgainstLeast } from "../expectations/watched.js";
import { verdictOn } from "../scheduling/verdict.js";
import { type Change, type RunData, followedBy } from "./change.js";
import { Commands, Interruption } from "./commands.js";
import { type Result, concluded } from "./endings.js";
import type { Engine } from "./engine.js";
import { heldUpBy, refusesLogon } from "./holdups.js";
import type { Scene } from "./jobs.js";
import type { RunRecord } from "./record.js";
import { type Need, sameNeed } from "./slots.js";
import { type Standing, activity, describeShortage, detailsOf, needOf, needsIntent, obstacle } from "./standing.js";
import { type Intent, isAbortPending, isBeingAborted } from "./stored.js";
import type { Visit } from "./visit.js";

/** A shorter wait costs less in memory than its row's round trip. */
const SHORTEST_STORED_WAIT = 1000;
const SAVE_BEHIND = 250;
const LARGEST_BACKLOG = 1024 * 1024;
/** Calls in a row, after which a run lets others have its slot. */
const LONGEST_STREAK = 16;

type Verdict = Promise<"leave" | undefined> | undefined;

export class Drive {
  readonly #engine: Engine;
  readonly #visit: Visit;
  readonly #record: RunRecord;
  readonly #scene: Scene;
  readonly #job: Job;
  readonly #run: Run;
  readonly commands: Commands;
  #state: RunState;
  #intent: Intent | undefined;
  /** The intent is an earlier host's, and its command is yet to be rejoined. */
  #rejoining: boolean;
  /** Something has happened that the row does not know of yet, or did once. */
  #moved = false;
  #streak = 0;
  #exit: number | undefined;
  #cpuTime: number | null;
  /** The last call before any failure was refused for its credentials. */
  #logonFailed = false;
  /** Its command was started with another data folder, perhaps by a process that is only paused. */
  #mayGoOnElsewhere = false;
  #aborts: { sent: number; done: number };
  #cancelSave: (() => void) | undefined;

  constructor(engine: Engine, visit: Visit, scene: Scene, job: Job) {
    const { record } = visit;
    const { state, intent, abortsDone = 0 } = record.progress;
    this.#engine = engine;
    this.#visit = visit;
    this.#record = record;
    this.#scene = scene;
    this.#job = job;
    this.#state = reopened(state, engine.clock.now());
    this.#intent = intent;
    this.#exit = record.progress.exit;
    this.#cpuTime = record.row.cpuTime;
    this.#rejoining = intent?.kind === "command";
    // An interruption is stored before the pipeline has made these known.
    for (const name of state.secretNames) job.secrets.add(state.parameters[name] ?? "");
    this.#aborts = { sent: abortsDone, done: abortsDone };
    const desk = engine.workplace.deskOf(scene.account?.runAs);
    this.commands = new Commands(engine, record, job.secrets, desk);
    this.#run = new Run(job, scene.pinned.plugin.folder, desk.worldWith(this.commands.run), {
      output: (text) => this.#print(text),
      transition: (transition, cause) => this.#decide(transition, cause),
    });
  }

  /** A request is under way whose answer would be lost for good. */
  get awaitsAnswer(): boolean {
    return this.#intent?.kind === "request";
  }

  async go(): Promise<void> {
    try {
      await this.#recover();
      this.noticeAbort();
      const { bookmark, intent } = this.#record.progress;
      // A command that only polls is run again, and so is shown again.
      await this.#run.proceed(this.#state, intent ? bookmark : { log: bookmark?.log });
    } catch (error) {
      if (!(error instanceof Interruption)) throw error;
      const step = this.#job.steps[this.#state.steps.length]?.name ?? "";
      const reason = `Step "${step}" was interrupted, and its outcome is unknown: ${error.message}`;
      await this.#conclude({ status: "interrupted", reason });
    } finally {
      this.#cancelSave?.();
      this.commands.discardWatchers();
    }
  }

  noticeAbort(): void {
    const { abortsAsked = 0 } = this.#record.progress;
    // To the pipeline, an abort before the rejoining would mean that the command had never started.
    if (this.#rejoining || abortsAsked <= this.#aborts.sent) return;
    this.#aborts.sent = abortsAsked;
    this.#run.abort();
  }

  /** Stores the state and the output so far. */
  save(): Promise<void> {
    return this.#record.insist((run) => (this.#visit.leaving || !this.#moved ? undefined : this.#snapshot(run)));
  }

  async #recover(): Promise<void> {
    const intent = this.#intent;
    if (!intent) return;
    if (intent.kind === "request") throw new Interruption("the host stopped while its request was under way");
    const found = await this.#engine.workplace.keeper.find(intent.id, intent.epoch);
    this.#rejoining = found === "found";
    if (found === "unstarted") this.#intent = undefined;
    if (found === "lost") {
      const { store, workplace } = this.#engine;
      this.#mayGoOnElsewhere = store.cluster !== undefined && !intent.epoch.endsWith(workplace.keeper.place);
      await this.commands.takeCheckpoint(this.#state.steps.length);
      throw new Interruption("its command left no trace, as after a restart of the machine or a restore");
    }
  }

  #decide({ state, next }: Transition, cause: RunEvent): Verdict {
    if (this.#visit.leaving) return Promise.resolve("leave");
    const learnedSecret = state.secretNames.length > this.#state.secretNames.length;
    const beside = state.current?.detached === true;
    const answered = cause.kind !== "resume" && !beside && this.#intent !== undefined;
    if (answered && cause.kind === "outcome" && this.#job.steps[this.#state.steps.length]?.role === "step")
      this.#exit = cause.outcome.kind === "exit" ? cause.outcome.exit : undefined;
    if (cause.kind === "outcome" && this.#state.failure === undefined && !this.#state.current?.ending)
      this.#logonFailed = refusesLogon(cause.outcome);
    this.#state = state;
    this.#moved ||= cause.kind !== "resume";
    if (cause.kind === "abort") this.#aborts.done = this.#aborts.sent;
    if (answered) this.#intent = undefined;
    // It is stored with the end of the intent, so a command that is rejoined is not counted twice.
    this.#cpuTime = this.commands.addCpuTime(this.#cpuTime);
    this.commands.discardWatchers();
    this.commands.expect(state.steps.length);
    if (learnedSecret) this.#record.blot(this.#job.secrets).catch(() => undefined);

    if (next.kind === "end")
      return this.#conclude({ status: next.status, reason: this.#job.secrets.mask(next.reason) });
    // The pipeline hears of the abort before it makes any call.
    if (beside || next.kind === "rejoin" || this.#aborts.sent > this.#aborts.done) return this.#goOn(answered);
    return next.kind === "wait" ? this.#wait(next.until, answered) : this.#admit(next, answered);
  }

  #wait(until: number, answered: boolean): Verdict {
    const { clock, slots, mode } = this.#engine;
    slots.release(this.#record.id);
    this.#moved = true;
    if (until - clock.now() < SHORTEST_STORED_WAIT && !mode.draining) return this.#goOn(answered);
    return this.#leave({ wakeAt: until });
  }

  #admit(request: CallRequest, answered: boolean): Verdict {
    const { clock, slots, mode, settings } = this.#engine;
    const need = needOf(request.call.kind === "command" ? "commands" : "requests", this.#scene.pinned, settings.limits);
    const step = this.#state.steps.length;
    if (this.#rejoining && this.#intent?.kind === "command") {
      slots.take(this.#record.id, need);
      this.#moved = true;
      this.commands.expect(step, this.#intent, () => {
        this.#rejoining = false;
        this.noticeAbort();
        // It was shown as waiting for this process.
        if (this.#record.row.status === "waiting") this.#saveSoon();
      });
      return undefined;
    }
    // An abort that the pipeline has heard of is in the state by now.
    const aborting = isBeingAborted(this.#state);
    if (mode.draining || (!aborting && obstacle(this.#record, mode, clock.now())))
      return this.#leave({ wakeAt: clock.now() });
    const shortage = this.#takeSlot(need, aborting);
    if (shortage) {
      this.#visit.queueFor = need;
      return this.#leave({
        status: "waiting",
        reason: describeShortage(need, shortage, settings.limits),
        wakeAt: CLAIMED,
      });
    }
    this.#moved = true;
    if (!needsIntent(request)) return this.#goOn(answered);
    this.#intent = request.call.kind === "command" ? this.commands.newIntent() : { kind: "request" };
    if (this.#intent.kind === "command") this.commands.expect(step, this.#intent);
    return this.save().then(async () => {
      // It was paused, and that answer may be old. Only another commit shows that the run is still its own.
      if (!this.#engine.crew.hasLease) await this.save();
      if (this.#visit.leaving) return "leave";
      if (aborting || this.#record.row.held === null) return undefined;
      // A hold was stored just before the intent.
      this.#intent = undefined;
      return this.#leave({ wakeAt: clock.now() });
    });
  }

  /** Gives the limit that stands in the way. A run that is being aborted does not give up its place. */
  #takeSlot(need: Need, aborting: boolean): "lane" | "host" | undefined {
    const [{ slots }, { id }] = [this.#engine, this.#record];
    const held = slots.heldBy(id);
    if (sameNeed(held, need) && (++this.#streak < LONGEST_STREAK || aborting)) return undefined;
    this.#streak = 0;
    slots.release(id);
    const shortage = held && aborting ? undefined : slots.shortage(need);
    if (!shortage) slots.take(id, need);
    return shortage;
  }

  #goOn(mustStore: boolean): Verdict {
    if (mustStore || this.#record.backlog >= LARGEST_BACKLOG) {
      return this.save().then(() => (this.#visit.leaving ? "leave" : undefined));
    }
    this.#saveSoon();
    return undefined;
  }

  #print(text: string): Promise<void> | undefined {
    this.#record.print(text);
    if (this.#record.backlog >= LARGEST_BACKLOG) return this.save().catch(() => undefined);
    this.#saveSoon();
    return undefined;
  }

  #saveSoon(): void {
    const { clock } = this.#engine;
    this.#cancelSave ??= clock.at(clock.now() + SAVE_BEHIND, () => {
      this.#cancelSave = undefined;
      // The next commit that is waited for meets the same fault.
      this.save().catch(() => undefined);
    });
  }

  async #leave(wanted: Standing): Promise<"leave"> {
    const { clock, mode } = this.#engine;
    await this.#visit.leave((run) =>
      followedBy(run, this.#moved ? this.#snapshot(run) : {}, (run) => {
        const now = clock.now();
        const polls = wanted.wakeAt !== undefined && wanted.wakeAt !== null && wanted.wakeAt > now;
        const blocked = polls && run.row.held === null ? undefined : obstacle(run, mode, now);
        if (isAbortPending(run.progress)) return { row: { wakeAt: now } };
        const isPending = !blocked && wanted.wakeAt === CLAIMED && run.row.startedAt === null;
        return { row: blocked ?? wanted, ...(isPending && heldUpBy("pending", run)) };
      }),
    );
    return "leave";
  }

  async #conclude(ending: Result): Promise<"leave"> {
    const [job, { clock, workplace }] = [this.#job, this.#engine];
    if (this.#state.secretNames.length > 0) await this.#record.blot(job.secrets);
    const { row, input, progress, details } = this.#record;
    const least =
      input.expected &&
      heldAgainstLeast({ row: { ...row, cpuTime: this.#cpuTime }, input, progress, details }, ending, clock.now());
    const { result, rerun, change } = await verdictOn(this.#engine.store, this.#record, least?.result ?? ending, () => {
      this.#moved = true;
      return this.save();
    });
    const policy = this.#mayGoOnElsewhere ? undefined : this.#scene.pinned.job;
    const isLogon = this.#logonFailed && ending.status === "failed";
    const judged = isLogon ? { ...change, events: [{ type: "run.logon-failed" }] } : change;
    await this.#visit.leave((run) =>
      followedBy(
        run,
        followedBy(run, this.#snapshot(run), (run) => (least ? followedBy(run, least.change, () => judged) : judged)),
        (run) => concluded(run, result, { job, policy, rerun, now: clock.now() }),
      ),
    );
    if (this.commands.hasRun) workplace.removeIfEmpty(this.#record.id);
    return "leave";
  }

  #snapshot({ row, progress }: RunData): Change {
    const { clock, crew, store, workplace } = this.#engine;
    const [job, state] = [this.#job, this.#state];
    return {
      row: {
        status: "running",
        reason: activity(job, state),
        startedAt: row.startedAt ?? clock.now(),
        worker: crew.name,
        cpuTime: this.#cpuTime,
        checkpoint: row.checkpoint && job.secrets.mask(row.checkpoint),
        wakeAt: CLAIMED,
      },
      progress: {
        state,
        intent: this.#intent,
        bookmark: this.#rejoining ? progress.bookmark : this.#run.bookmark,
        abortsDone: this.#aborts.done,
        lastRun: job.lastRun,
        exit: this.#exit,
        retry: undefined,
        holdup: undefined,
        leftFiles: (store.cluster && workplace.holdsFiles(row.id)) || undefined,
      },
      details: detailsOf(job, state),
      events: row.startedAt === null ? [{ type: "run.started" }] : progress.retry && [{ type: "run.resumed" }],
    };
  }
}
