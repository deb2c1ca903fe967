// A run's state is plain JSON. It can be stored after any event, and another process can go on from it.
import type { Call, Outcome } from "../call.js";
import type { Action, Slot, Step } from "../plugin.js";
import type { Rule } from "../../rules/index.js";
import type { SeenText } from "./remote-log.js";

export type StepStatus = "ok" | "failed" | "skipped" | "aborted";
export type JobStatus = "ok" | "failed" | "aborted";

export interface StepResult {
  readonly name: string;
  readonly status: StepStatus;
  /** What decided it. */
  readonly reason: string;
  readonly setback?: Setback;
}

/** Why a step failed, where that was not the verdict on its work. It decides how another attempt goes on. */
export type Setback =
  /** Its call had no effect, or can be repeated. */
  | { readonly kind: "refused" }
  /** Its call may have had an effect, and cannot be repeated safely. */
  | { readonly kind: "unknown" }
  /** The work was submitted, and may still be running. `span` is the time-out of the wait. */
  | { readonly kind: "polls"; readonly span?: number; readonly seen?: SeenText };

/** It holds what replies revealed, secret parameters included, but no attribute's value. */
export interface RunState {
  readonly version: 1;
  readonly parameters: Readonly<Record<string, string>>;
  readonly secretNames: readonly string[];
  /** The steps that have ended, in order. */
  readonly steps: readonly StepResult[];
  /** Set by the first failure, and by an abort that ends the job. */
  readonly failure?: string;
  readonly aborted?: string;
  /** The index of the step at which the first of those two came. */
  readonly stoppedAt?: number;
  /** By the index of a step, how often earlier attempts have submitted its work. */
  readonly resubmitted?: Readonly<Record<number, number>>;
  /** By their index, the steps that succeeded in an earlier attempt after the one at which it stopped. */
  readonly carried?: Readonly<Record<number, StepResult>>;
  /** The step after those that have ended. */
  readonly current?: Readonly<Progress>;
}

export interface Progress {
  /** The calls to make now, in order. The first is the one that is being made. */
  agenda: readonly Slot[];
  /** The first call has failed `count` times, and is made again at `at`. */
  retry?: { readonly count: number; readonly at: number; readonly cause: string };
  /** When capture and output are next due, while the step's own call is under way. */
  watch?: { readonly capture?: number; readonly output?: number };
  /** The step's own call has left the agenda, but is still under way. */
  detached?: boolean;
  polling?: Polling;
  /** How the step ends once the agenda is done. */
  ending?: Ending;
  /** How much of the remote log has been appended. */
  seen?: SeenText;
}

export interface Polling {
  readonly since: number;
  readonly nextAt: number;
  readonly deadline?: number;
  /** Failed polls in a row, and why the last one failed. */
  readonly failures: number;
  readonly cause?: string;
}

export interface Ending {
  readonly status: Exclude<StepStatus, "skipped">;
  readonly reason: string;
  /** An abort after which the job goes on. */
  readonly continues?: boolean;
  readonly setback?: Setback;
}

export type RunEvent = {
  /** Milliseconds since 1970. */
  readonly at: number;
  /** Why the reply that comes with this event cannot be saved. */
  readonly unsaved?: string;
} & (Resumption | Landing | Due | Abort);

/** Go on from the state as it is: at the start, or in a new process. */
interface Resumption {
  readonly kind: "resume";
}

/** The call that was asked for, or the one that was rejoined, has ended. */
interface Landing {
  readonly kind: "outcome";
  readonly outcome: Outcome;
}

/** The time that `until` or `wakeAt` named has come. */
interface Due {
  readonly kind: "due";
}

/** All calls have been stopped. */
interface Abort {
  readonly kind: "abort";
  /** What the step's own call still gave. */
  readonly outcome?: Outcome;
  /** The call that was asked for was never made. */
  readonly unsent?: boolean;
}

export interface CallRequest {
  readonly kind: "call";
  readonly call: Call;
  readonly step: Step;
  readonly action: Action;
  /** Making it twice does no harm. */
  readonly repeatable: boolean;
  /** With `append.response` as a comparison, which lines to show. */
  readonly showsLine?: (line: string) => boolean;
  /** If the call is still under way then, leave it running and send `due`. */
  readonly wakeAt?: number;
}

export type Next =
  | CallRequest
  /** Wait again for the step's own call, which was left running. */
  | { readonly kind: "rejoin"; readonly wakeAt?: number }
  | { readonly kind: "wait"; readonly step: Step; readonly since: number; readonly until: number; readonly why: string }
  | { readonly kind: "end"; readonly status: JobStatus; readonly reason: string };

/** What happened on the way from one state to the next. Texts are not masked yet. */
export type Note =
  | { readonly kind: "step-started"; readonly step: Step }
  | { readonly kind: "step-ended"; readonly step: Step; readonly result: StepResult }
  | { readonly kind: "matched"; readonly rule: Rule; readonly unfound?: readonly string[] }
  /** A line for the job output. */
  | { readonly kind: "print"; readonly text: string }
  /** The next stretch of the remote log. It need not end with a line. */
  | { readonly kind: "log"; readonly text: string }
  /** Write the reply's bytes to this absolute path. If that fails, advance the earlier state again, with `unsaved`. */
  | { readonly kind: "save"; readonly path: string }
  /** The reply may hold a secret that its rule could not find, so it must not be shown. */
  | { readonly kind: "withhold" };

export interface Transition {
  readonly state: RunState;
  readonly next: Next;
  readonly notes: readonly Note[];
}

export const INITIAL_STATE: RunState = { version: 1, parameters: {}, secretNames: [], steps: [] };
