import {
  Caller,
  type CallContext,
  type CommandRunner,
  networkTransport,
  runCommand,
  saveBody,
} from "../calls/index.js";
import type { Job, RunEvent, RunState, Transition } from "../pipeline/index.js";

export interface Clock {
  /** Milliseconds since 1970. */
  readonly now: () => number;
  /** Calls `action` at `time` or later, unless the function that it returns is called first. */
  at(time: number, action: () => void): () => void;
  /** Tells a virtual clock that the run has no call under way, and only waits. */
  idle?(): void;
}

/** Everything outside the process that a run touches. */
export interface World extends Pick<CallContext, "transport" | "hashUpload" | "guardFile"> {
  readonly clock: Clock;
  readonly caller: Pick<Caller, "send">;
  readonly runCommand: CommandRunner;
  readonly save: typeof saveBody;
  /** Replaces the pipeline's `advance`. It may take its time only over an event that has an outcome. */
  readonly advance?: (job: Job, state: RunState, event: RunEvent) => Transition | Deliberation;
}

/** A transition that is being worked out elsewhere. The outcome's body must stay until it is done or cancelled. */
export interface Deliberation {
  readonly done: Promise<Transition>;
  cancel(): void;
}

// Far below what setTimeout can hold, and often enough to notice that the machine has slept.
const LONGEST_TIMER = 60_000;

export const systemClock: Clock = {
  now: Date.now,
  at(time, action) {
    const arm = (): NodeJS.Timeout => setTimeout(fire, Math.min(time - Date.now(), LONGEST_TIMER));
    let timer = arm();
    function fire(): void {
      if (Date.now() >= time) action();
      else timer = arm();
    }
    return () => clearTimeout(timer);
  },
};

export function realWorld(): World {
  return { clock: systemClock, caller: new Caller(), transport: networkTransport, runCommand, save: saveBody };
}
