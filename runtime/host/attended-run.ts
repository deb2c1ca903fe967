// A run that somebody waits for. It lives in memory, holds a slot only while it makes calls, and leaves nothing behind.
import { devNull } from "node:os";
import type { CommandRunner } from "../calls/index.js";
import type { Job, RunState, Transition } from "../pipeline/index.js";
import type { Trial } from "../protocol/index.js";
import { Execution, type Watchers, type World } from "../runner/index.js";
import type { Pinned } from "./catalog/index.js";
import type { Desk } from "./desk.js";
import { Rejection } from "./rejection.js";
import type { Engine } from "./runs/engine.js";
import type { Need } from "./runs/slots.js";
import { describeShortage, needOf } from "./runs/standing.js";

const LARGEST_OUTPUT = 1024 * 1024;

/** Milliseconds. */
export interface TimeLimit {
  readonly steps: number;
  /** After that, for the abort sub-step and for `post`. */
  readonly cleanUp: number;
}

/** For a caller who looks closer, and may put a job and a world of their own around the run's. */
export interface Attendance extends Omit<Watchers, "admit"> {
  readonly job?: Job;
  readonly world?: World;
  readonly from?: RunState;
  readonly onAbort?: () => void;
  readonly onQueued?: (why: string) => void;
}

export class AttendedRun {
  readonly job: Job;
  readonly world: World;
  /** The time limit is what aborted it. */
  timedOut = false;
  readonly #engine: Engine;
  readonly #desk: Desk;
  readonly #pluginFolder: string;
  readonly #limit: TimeLimit;
  readonly #need: Need;
  /** Each command that has files, with its removal once that has begun. */
  readonly #commands = new Map<string, Promise<unknown> | undefined>();
  #commandCount = 0;
  #aborted = false;
  #interrupt: (() => void) | undefined;

  /** Throws a Rejection if the host has no room for its calls. */
  constructor(engine: Engine, pinned: Pinned, job: Job, limit: TimeLimit, user?: string) {
    this.#desk = engine.workplace.deskOf(user);
    this.#engine = engine;
    this.#pluginFolder = pinned.plugin.folder;
    this.#limit = limit;
    this.#need = needOf(job.plugin.runsCommands ? "commands" : "requests", pinned, engine.settings.limits);
    this.job = { ...job, limits: { ...job.limits, output: Math.min(job.limits.output, LARGEST_OUTPUT) } };
    this.world = this.#desk.worldWith(this.#runCommand);
    const shortage = this.#shortage();
    if (shortage !== undefined) throw new Rejection("busy", `${shortage}.`, 1);
  }

  /** As an operator's: only with `force` does a second one stop what is cleaning up. */
  abort(force = false): void {
    if (this.#aborted && !force) return;
    this.#aborted = true;
    this.#interrupt?.();
    this.#engine.slots.leaveLine(this.job.run.id);
  }

  async finish(signal: AbortSignal, attendance: Attendance = {}): Promise<Trial> {
    const { slots, workplace, clock } = this.#engine;
    const { job = this.job, world = this.world, from, onAbort, onQueued, ...watchers } = attendance;
    const { id } = job.run;
    const admit = (transition: Transition): Promise<undefined> | undefined => this.#admit(transition, onQueued);
    const execution = new Execution(job, this.#pluginFolder, { ...watchers, admit, keepOutput: true }, world);
    const abort = (): void => this.abort();
    this.#interrupt = () => {
      onAbort?.();
      execution.abort();
    };
    let cancelTimer = (): void => undefined;
    // Again and again, since `post` still begins once the abort sub-step has been stopped.
    const abortAfter = (time: number): void => {
      cancelTimer = clock.at(clock.now() + time, () => {
        this.timedOut ||= !this.#aborted;
        abortAfter(this.#limit.cleanUp);
        this.abort(true);
      });
    };
    abortAfter(this.#limit.steps);
    signal.addEventListener("abort", abort);
    if (this.#aborted || signal.aborted) this.abort(true);
    if (!slots.shortage(this.#need)) slots.take(id, this.#need);
    workplace.attended.add(id);
    try {
      const { steps, ...summary } = await execution.finish(from);
      return { ...summary, steps: [...steps], output: [...execution.takeOutput()].join("") };
    } finally {
      this.#interrupt = undefined;
      workplace.attended.delete(id);
      slots.release(id);
      cancelTimer();
      signal.removeEventListener("abort", abort);
      await Promise.all([...this.#commands.keys()].map((command) => this.#discard(command)));
      await workplace.remove(id);
    }
  }

  /** What cleans up after an abort waits for no room. */
  #admit({ next }: Transition, onQueued: Attendance["onQueued"]): Promise<undefined> | undefined {
    const [{ slots }, { id }] = [this.#engine, this.job.run];
    if (next.kind === "wait") slots.release(id);
    if (next.kind !== "call" || slots.heldBy(id)) return undefined;
    const shortage = this.#aborted ? undefined : this.#shortage();
    if (shortage === undefined) {
      slots.take(id, this.#need);
      return undefined;
    }
    onQueued?.(shortage);
    return slots.wait(id, this.#need);
  }

  #shortage(): string | undefined {
    const { slots, settings } = this.#engine;
    const shortage = slots.shortage(this.#need);
    return shortage && describeShortage(this.#need, shortage, settings.limits);
  }

  readonly #runCommand: CommandRunner = async (call, context, listen) => {
    const command = `${this.job.run.id}.${this.#commandCount++}`;
    const env = { JOBWRIGHT_CHECKPOINT_FILE: devNull };
    this.#commands.set(command, undefined);
    const outcome = await this.#desk.start(command, call, env, context, listen);
    if (outcome.kind === "lost") return { kind: "error", message: outcome.message, delivery: "unknown" };
    const { body } = outcome;
    // The files of an hour's polls must not pile up.
    if (body) {
      const dispose = body.dispose.bind(body);
      body.dispose = () => {
        dispose();
        void this.#discard(command);
      };
    }
    return outcome;
  };

  #discard(command: string): Promise<unknown> {
    const { keeper } = this.#engine.workplace;
    const removal = this.#commands.get(command) ?? keeper.discard(command).then(() => this.#commands.delete(command));
    this.#commands.set(command, removal);
    return removal;
  }
}
