import { Caller } from "../../calls/index.js";
import { formatDuration, formatSize } from "../../definitions/index.js";
import type { RunState } from "../../pipeline/index.js";
import type { Trial, TryEvent } from "../../protocol/index.js";
import { withLoadedValues } from "../../runner/index.js";
import { type PlainRun, type RecordedItem, Tape, plainRun } from "../../testkit/index.js";
import { AttendedRun } from "../attended-run.js";
import { Rejection } from "../rejection.js";
import type { Engine } from "../runs/engine.js";
import type { DraftJob } from "./draft-job.js";
import { type Audience, Narrator } from "./narrator.js";
import { type TryOrder, purposeOf, startOf } from "./order.js";

const TIME_LIMIT = { steps: 3_600_000, cleanUp: 60_000 };
const LARGEST_TAPE = 8 * 1024 * 1024;

type Told<Type> = Omit<Extract<TryEvent, { type: Type }>, "type">;

/** Turns a live run into a test. It replays the rules, so it does that in another process. */
export type Scribe = (run: PlainRun, into: string) => Promise<RecordedItem>;

/** One run of a draft. */
export class Try {
  readonly #engine: Engine;
  readonly #draft: DraftJob;
  readonly #order: TryOrder;
  readonly #start: RunState;
  readonly #run: AttendedRun;

  /** Throws InvalidInput, or a Rejection. */
  constructor(engine: Engine, draft: DraftJob, order: TryOrder) {
    this.#engine = engine;
    this.#draft = draft;
    this.#order = order;
    this.#start = startOf(draft.job.plugin, order, draft.job.limits);
    this.#run = new AttendedRun(engine, draft.pinned, draft.job, TIME_LIMIT);
  }

  abort(force?: boolean): void {
    this.#run.abort(force);
  }

  /** `signal` says that the audience has gone. */
  async perform(audience: Audience, signal: AbortSignal, scribe: Scribe): Promise<void> {
    const [{ job }, { record, step }] = [this.#run, this.#order];
    const narrator = new Narrator(audience, job.secrets, this.#start, this.#engine.clock);
    // With tokens of its own: the author is trying the login too, and a test starts with no token.
    const world = { ...this.#run.world, caller: new Caller() };
    const tape = record === undefined || step !== undefined ? undefined : new Tape(job, world, LARGEST_TAPE);
    narrator.tell({ type: "started", id: job.run.id });
    const result = await this.#run.finish(signal, {
      ...narrator.watchers,
      job: tape?.job,
      world: tape?.world ?? world,
      from: this.#start,
      onAbort: () => tape?.noteAbort(),
      onTransition(transition) {
        tape?.onTransition(transition);
        narrator.watchers.onTransition(transition);
      },
    });
    const ending = this.#ending(result);
    narrator.tell({ type: "ended", ...ending });
    if (record === undefined) return;
    narrator.tell({ type: "recorded", ...(await this.#recorded(tape, ending.result, (run) => scribe(run, record))) });
  }

  #ending(trial: Trial): Told<"ended"> {
    const { values, ...result } = withLoadedValues(trial);
    const late = `The try was aborted at its time limit of ${formatDuration(TIME_LIMIT.steps)}. `;
    return {
      result: this.#run.timedOut ? { ...result, reason: late + result.reason } : result,
      values: this.#order.load === undefined ? undefined : values,
    };
  }

  async #recorded(
    tape: Tape | undefined,
    { status, reason, parameters, steps }: Trial,
    write: (run: PlainRun) => Promise<RecordedItem>,
  ): Promise<Told<"recorded">> {
    if (!tape) return { unrecorded: "A test runs the whole job, so a try of one step cannot be saved as one." };
    if (tape.isFull)
      return { unrecorded: `The replies are too many or too large for a test: over ${formatSize(LARGEST_TAPE)}.` };
    const [purpose, summary] = [purposeOf(this.#order), { status, reason, parameters, steps }];
    try {
      return { test: await write(plainRun(tape, { given: this.#draft.given, purpose, summary })) };
    } catch (error) {
      if (error instanceof Rejection) return { unrecorded: error.message };
      throw error;
    }
  }
}
