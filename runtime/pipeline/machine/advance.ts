// The pipeline: from a state and what just happened to the next state and what to do. It reads no clock and makes no
// call, so the command line, a test and a host all drive this same machine.
import { holds } from "../../rules/index.js";
import type { Job } from "../job.js";
import type { Step } from "../plugin.js";
import type { Room } from "./room.js";
import type { Ending, Next, RunEvent, RunState, Setback, StepResult, Transition } from "./state.js";
import { StepRun } from "./step-run.js";
import { Turn, causeOf } from "./turn.js";

const LONGEST_REASON = 4000;

/** Never changes `state`, so a transition can be thrown away. */
export function advance(job: Job, state: RunState, event: RunEvent, room?: Room): Transition {
  return new Pipeline(job, state, event, room).handle(event);
}

class Pipeline {
  readonly #job: Job;
  readonly #turn: Turn;
  readonly #carried: RunState["carried"];
  #results: readonly StepResult[];
  #failure: string | undefined;
  #aborted: string | undefined;
  #stoppedAt: number | undefined;
  #run: StepRun | undefined;

  constructor(job: Job, state: RunState, event: RunEvent, room: Room | undefined) {
    this.#job = job;
    this.#turn = new Turn(job, state, event, room);
    this.#carried = state.carried;
    this.#results = state.steps;
    this.#failure = state.failure;
    this.#aborted = state.aborted;
    this.#stoppedAt = state.stoppedAt;
    const step = this.#step;
    this.#run = step && state.current && new StepRun(step, state.steps.length, this.#turn, state.current);
  }

  get #step(): Step | undefined {
    return this.#job.steps[this.#results.length];
  }

  handle(event: RunEvent): Transition {
    const { scope, secretNames, notes } = this.#turn;
    if (event.kind === "resume") for (const name of secretNames) this.#job.secrets.add(scope.parameters[name] ?? "");
    if (event.kind === "outcome") this.#run?.receive(event.outcome);
    if (event.kind === "due") this.#run?.wake();
    if (event.kind === "abort") this.#abort(event);
    const next = this.#next();
    const state: RunState = {
      version: 1,
      parameters: scope.parameters,
      secretNames: this.#turn.secretNames,
      steps: this.#results,
      failure: this.#failure,
      aborted: this.#aborted,
      stoppedAt: this.#stoppedAt,
      resubmitted: this.#turn.resubmitted,
      carried: this.#carried,
      current: this.#run?.progress,
    };
    return { state, next, notes };
  }

  #abort(event: Extract<RunEvent, { kind: "abort" }>): void {
    const step = this.#step;
    if (!step) return;
    // Clean-up that has not begun still runs: it is what follows an abort.
    const spared = step.role === "post" && event.unsent === true && this.#aborted === undefined;
    if (!spared && this.#run?.abort(event)) return;
    this.#aborted ??= "The job was aborted between steps";
    // A step that had only its log left to fetch has done its work.
    this.#stoppedAt ??= this.#results.length + (this.#run?.progress.ending?.status === "ok" ? 1 : 0);
  }

  #next(): Next {
    for (let step = this.#step; step; step = this.#step) {
      const next = (this.#run ??= this.#begin(step))?.next();
      if (next?.kind === "ended") this.#end(step, next.ending);
      else if (next) return next;
    }
    if (this.#aborted !== undefined) {
      const reason = this.#failure === undefined ? this.#aborted : `${this.#aborted}. ${this.#failure}`;
      return { kind: "end", status: "aborted", reason };
    }
    if (this.#failure !== undefined) return { kind: "end", status: "failed", reason: this.#failure };
    const last = this.#results.findLast(
      ({ status }, index) => status !== "skipped" && this.#job.steps[index]?.role === "step",
    );
    return { kind: "end", status: "ok", reason: last ? sentence(last) : "Every step was skipped" };
  }

  /** Undefined if the step ends without a call. */
  #begin(step: Step): StepRun | undefined {
    const previous = (this.#failure ?? this.#aborted) === undefined ? "succeeded" : "failed";
    const carried = this.#carried?.[this.#results.length];
    try {
      if (carried) this.#record(step, "ok", carried.reason);
      else if (this.#aborted !== undefined && step.role !== "post") {
        this.#record(step, "skipped", "the job was aborted");
      } else if (step.condition && !holds(step.condition, this.#turn.scope, { previous, lastRun: this.#job.lastRun })) {
        this.#record(
          step,
          "skipped",
          previous === "failed" ? "its condition does not hold after a failure" : "its condition does not hold",
        );
      } else {
        this.#turn.notes.push({ kind: "step-started", step });
        return new StepRun(step, this.#results.length, this.#turn);
      }
    } catch (error) {
      this.#end(step, { status: "failed", reason: `if: ${causeOf(error)}` });
    }
    return undefined;
  }

  #end(step: Step, { status, reason, continues, setback }: Ending): void {
    if (status === "failed" || (status === "aborted" && !continues)) this.#stoppedAt ??= this.#results.length;
    const result = this.#record(step, status, reason, setback);
    if (status === "failed") this.#failure ??= sentence(result);
    if (status === "aborted" && !continues) this.#aborted ??= sentence(result);
  }

  #record(step: Step, status: StepResult["status"], reason: string, setback?: Setback): StepResult {
    const result = { name: step.name, status, reason: this.#turn.quote(reason, LONGEST_REASON), setback };
    this.#results = [...this.#results, result];
    this.#run = undefined;
    this.#turn.notes.push({ kind: "step-ended", step, result });
    return result;
  }
}

function sentence({ name, status, reason }: StepResult): string {
  const verb = { ok: "succeeded:", failed: "failed:", aborted: "was aborted", skipped: "was skipped:" }[status];
  return `Step "${name}" ${verb} ${reason}`;
}
