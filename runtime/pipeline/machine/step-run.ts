// The life of one step: its own call, then polls, with capture and output beside both, and abort.
//
// Every call is made from the head of the agenda. When the agenda is empty the step rejoins its own call if that is
// still under way, ends if its ending is known, and otherwise waits for its next poll.
import { formatDuration } from "../../definitions/index.js";
import { Reading, failureOf } from "../../rules/index.js";
import type { Outcome } from "../call.js";
import type { Action, Slot, Step, Verify } from "../plugin.js";
import { afterPoll, checkPolling, limitToWait, startPolling, timedOut } from "./polling.js";
import { logText, newText } from "./remote-log.js";
import { isRepeatable, lineFilter } from "./request.js";
import { lostPolls, setbackOf, withLogSeen } from "./setback.js";
import type { CallRequest, Ending, Next, Polling, Progress, RunEvent } from "./state.js";
import { backoff, mayRetry, retryAfter } from "./timing.js";
import { type Turn, causeOf } from "./turn.js";

const SHORTEST_INTERVAL = 10;

export class StepRun {
  readonly progress: Progress;
  readonly #step: Step;
  readonly #turn: Turn;
  readonly #callId: string;

  constructor(step: Step, index: number, turn: Turn, progress: Readonly<Progress> = { agenda: ["main"] }) {
    this.progress = Object.assign({}, progress);
    this.#step = step;
    this.#turn = turn;
    const again = turn.resubmitted?.[index];
    this.#callId = `${turn.job.run.id}-${index + 1}${again ? `-${again + 1}` : ""}`;
    turn.scope.checkpoint = turn.job.run.checkpointOf?.(index);
  }

  /** What to do now, or how the step has ended. */
  next(): Exclude<Next, { kind: "end" }> | { kind: "ended"; ending: Ending } {
    const { progress } = this;
    const [step, now] = [this.#step, this.#turn.now];
    for (;;) {
      const { agenda, retry, detached, ending, polling } = progress;
      const slot = agenda[0];
      if (slot !== undefined) {
        if (retry && now < retry.at)
          return { kind: "wait", step, since: now, until: retry.at, why: `to retry: ${retry.cause}` };
        try {
          return this.#request(slot);
        } catch (error) {
          this.#refused(slot, causeOf(error));
        }
      } else if (detached) return { kind: "rejoin", wakeAt: this.#wakeAt() };
      else if (ending) return { kind: "ended", ending: withLogSeen(ending, progress.seen) };
      else if (polling) {
        const { since, nextAt, deadline = Infinity, cause } = polling;
        const until = Math.min(nextAt, deadline);
        if (now < until)
          return { kind: "wait", step, since, until, why: cause ? `to poll again: ${cause}` : "for the next poll" };
        if (now < deadline) progress.agenda = ["verify"];
        else this.#losePolls(timedOut(this.#action("verify"), polling, this.#turn));
      } else throw new Error(`the state of step "${step.name}" has nothing to go on with`);
    }
  }

  receive(outcome: Outcome): void {
    const { progress } = this;
    const slot = progress.agenda[0] ?? "main";
    const action = this.#action(slot);
    try {
      if (slot === "main") progress.watch = progress.detached = undefined;
      if ((slot === "main" || slot === "abort") && this.#willRetry(action, outcome)) return;
      progress.agenda = progress.agenda.slice(1);
      if (slot === "main") this.#mainEnded(outcome);
      else if (slot === "verify") this.#polled(action as Verify, outcome);
      else if (slot === "abort") this.#abortEnded(action, outcome);
      else this.#watched(action, outcome);
    } catch (error) {
      progress.agenda = [slot, ...progress.agenda.filter((other) => other !== slot)];
      this.#refused(slot, causeOf(error), "unknown");
    }
  }

  /** Capture or output is due while the step's own call goes on. */
  wake(): void {
    const { progress } = this;
    const isDue = (at = Infinity): boolean => at <= this.#turn.now;
    if (!progress.watch || (progress.agenda[0] ?? "main") !== "main") return;
    progress.detached = true;
    progress.agenda = this.#watchers(isDue(progress.watch.capture), isDue(progress.watch.output));
  }

  /** Whether the abort stops work of this step. It does not if only the last of its log was still to be fetched. */
  abort({ outcome, unsent }: Extract<RunEvent, { kind: "abort" }>): boolean {
    const { progress } = this;
    const { abort, main } = this.#step;
    const { ending, detached, agenda } = progress;
    progress.agenda = [];
    progress.watch = progress.detached = progress.polling = progress.retry = undefined;
    if (ending && !detached) {
      if (ending.status === "aborted") progress.ending = { ...ending, continues: false };
      return ending.status === "aborted";
    }
    // What the call still answered may hold the id of the work to cancel.
    if (outcome) this.#turn.judge(main, outcome);
    const begun = !(unsent && agenda[0] === "main");
    progress.ending = { status: "aborted", reason: "on request", continues: begun && abort?.continues };
    if (begun) progress.agenda = [...(abort ? (["abort"] as const) : []), ...this.#watchers(false, true)];
    return true;
  }

  #action(slot: Slot): Action {
    const action = this.#step[slot];
    if (!action) throw new Error(`the state names a ${slot} sub-step that step "${this.#step.name}" does not have`);
    this.#turn.scope.callId = slot === "main" ? this.#callId : `${this.#callId}-${slot}`;
    return action;
  }

  #request(slot: Slot): CallRequest {
    const { progress } = this;
    const [step, action, { now, scope }] = [this.#step, this.#action(slot), this.#turn];
    const call = limitToWait(action.call(scope), slot, progress.polling, now);
    if (slot === "main" && step.verify) checkPolling(step.verify, scope);
    if (slot === "main" && (step.capture ?? step.output)) {
      progress.watch ??= { capture: this.#nextDue("capture"), output: this.#nextDue("output") };
    }
    const wakeAt = slot === "main" ? this.#wakeAt() : undefined;
    return {
      kind: "call",
      call,
      step,
      action,
      repeatable: isRepeatable(action, call),
      showsLine: lineFilter(action, scope),
      wakeAt,
    };
  }

  /** A value could not be used, so the call at the head of the agenda is not made, now or later. With "unknown" it has been made already. */
  #refused(slot: Slot, cause: string, kind: "refused" | "unknown" = "refused"): void {
    const { progress } = this;
    progress.agenda = progress.agenda.slice(1);
    progress.retry = undefined;
    if (slot === "main") {
      progress.watch = undefined;
      progress.ending = { status: "failed", reason: cause, setback: { kind } };
    } else if (slot === "verify") this.#losePolls(`verify: ${cause}`);
    else if (slot === "abort") this.#abortFailed(cause);
    else this.#watcherFailed(slot, cause);
  }

  #willRetry(action: Action, outcome: Outcome): boolean {
    const { progress } = this;
    const { now, scope } = this.#turn;
    const count = progress.retry?.count ?? 0;
    progress.retry = undefined;
    if (!action.retry || count >= action.retry.max || !mayRetry(outcome, isRepeatable(action, action.call(scope))))
      return false;
    const wait = Math.max(backoff(action.retry.every(scope), count), retryAfter(outcome, now) ?? 0);
    const cause = this.#turn.quote((outcome.kind === "error" ? outcome.message : failureOf(outcome)) ?? "");
    progress.retry = { count: count + 1, at: now + wait, cause };
    progress.agenda = [action.slot, ...progress.agenda.slice(1)];
    this.#turn.print(`Retry ${count + 1} of ${action.retry.max} in ${formatDuration(wait)}: ${cause}`);
    if (action.revealsSecrets) this.#turn.notes.push({ kind: "withhold" });
    return true;
  }

  #mainEnded(outcome: Outcome): void {
    const { main, verify } = this.#step;
    const { kind, reason } = this.#turn.judge(main, outcome);
    if (kind === "fail" || kind === "broken") {
      const setback = kind === "broken" ? setbackOf(outcome, main, this.#turn.scope) : undefined;
      this.#end({ status: "failed", reason, setback });
    } else if (kind === "complete" || !verify || this.progress.ending) this.#end({ status: "ok", reason });
    else {
      this.progress.polling = startPolling(verify, this.#turn);
      this.progress.agenda = ["verify"];
    }
  }

  #polled(verify: Verify, outcome: Outcome): void {
    const after = afterPoll(verify, this.progress.polling as Polling, outcome, this.#turn);
    if ("status" in after) {
      const { undecided, ...ending } = after;
      const answered = outcome.kind !== "error";
      return undecided ? this.#losePolls(ending.reason, answered) : this.#end(ending, answered);
    }
    this.progress.polling = after;
    this.progress.agenda = this.#watchers(true, true);
  }

  #watched(action: Action, outcome: Outcome): void {
    const { progress } = this;
    const { kind, reason } = this.#turn.judge(action, outcome);
    if (kind === "broken" || outcome.kind === "error") return this.#watcherFailed(action.slot, reason);
    const { output } = this.#step;
    if (action === output && output.from && failureOf(outcome) === undefined) {
      const { fresh, seen } = newText(
        logText(output.from, new Reading(outcome, output.lenient), this.#turn.scope),
        progress.seen,
      );
      progress.seen = seen;
      if (fresh !== "") this.#turn.notes.push({ kind: "log", text: fresh });
    }
    if (kind === "fail" && action.slot !== "capture" && (progress.ending?.status ?? "ok") === "ok") {
      progress.ending = { status: "failed", reason };
    }
    this.#reschedule(action.slot);
  }

  /** Watching never fails a step. Without its pre-request, the output call has nothing to ask for. */
  #watcherFailed(slot: Slot, cause: string): void {
    this.#turn.print(`The ${slot} call failed, and the step goes on: ${cause}`);
    if (slot === "preRequest") this.progress.agenda = this.progress.agenda.filter((other) => other !== "output");
    this.#reschedule(slot === "preRequest" ? "output" : slot);
  }

  #reschedule(slot: Slot): void {
    const { watch } = this.progress;
    if (watch && (slot === "capture" || slot === "output"))
      this.progress.watch = { ...watch, [slot]: this.#nextDue(slot) };
  }

  #abortEnded(action: Action, outcome: Outcome): void {
    const { kind, reason } = this.#turn.judge(action, outcome);
    if (kind === "fail" || kind === "broken") this.#abortFailed(reason);
  }

  #abortFailed(cause: string): void {
    const warning = `abort call failed, so the work may still be going on: ${cause}`;
    const reason = `on request, but the ${warning}`;
    this.#turn.print(`The ${warning}`);
    this.progress.ending = { ...this.progress.ending, status: "aborted", reason };
  }

  #losePolls(reason: string, capture = false): void {
    this.#end({ status: "failed", reason, setback: lostPolls(this.progress.polling) }, capture);
  }

  /** The first failure stands. The rest of the log is fetched before the step ends. */
  #end(ending: Ending, capture = false): void {
    const { progress } = this;
    if (progress.ending?.status !== "failed") progress.ending = ending;
    progress.polling = undefined;
    progress.agenda = this.#watchers(capture, true);
  }

  #watchers(capture: boolean, output: boolean): Slot[] {
    const slots: Slot[] = [];
    if (capture && this.#step.capture) slots.push("capture");
    if (output && this.#step.preRequest) slots.push("preRequest");
    if (output && this.#step.output) slots.push("output");
    return slots;
  }

  #nextDue(slot: "capture" | "output"): number | undefined {
    try {
      const every = this.#step[slot]?.every(this.#turn.scope);
      return every === undefined ? undefined : this.#turn.now + Math.max(every, SHORTEST_INTERVAL);
    } catch (error) {
      this.#turn.print(`${slot} has no interval, and does not run beside the call: ${causeOf(error)}`);
      return undefined;
    }
  }

  #wakeAt(): number | undefined {
    const { watch } = this.progress;
    const earliest = Math.min(watch?.capture ?? Infinity, watch?.output ?? Infinity);
    return earliest === Infinity ? undefined : earliest;
  }
}
