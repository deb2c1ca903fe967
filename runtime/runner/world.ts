import {
  Caller,
  type CallContext,
  type CommandRunner,
  networkTransport,
  runCommand,
  saveBody,
} from "../calls/index.js";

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
