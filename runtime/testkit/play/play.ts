import type { Action, Job, RunState, Transition } from "../../pipeline/index.js";
import { Execution, type JobSummary, withLoadedValues } from "../../runner/index.js";
import { VirtualClock } from "./clock.js";
import { type Answerer, virtualWorld } from "./world.js";

/** What came of a job on the virtual clock. */
export interface Played extends JobSummary {
  readonly output: string;
  /** Milliseconds of virtual time. */
  readonly elapsed: number;
  readonly files: ReadonlyMap<string, string>;
  /** The choices, if it was a load operation. */
  readonly values: readonly string[];
  /** Not masked. */
  readonly state: RunState;
}

export interface Script {
  /** `action` is the part of the plug-in that makes the call. Without an answer, the job is given up. */
  readonly answer: (call: Parameters<Answerer>[0], action: Action) => ReturnType<Answerer>;
  readonly aborts: readonly number[];
  readonly onTransition?: (transition: Transition) => void;
}

class GivenUp extends Error {}

/** Runs the real engine against `script`. Undefined if a call got no answer. */
export async function play(job: Job, pluginFolder: string, script: Script): Promise<Played | undefined> {
  const start = job.run.scheduledFor;
  const clock = new VirtualClock(start);
  const files = new Map<string, string>();
  let last: Transition | undefined;
  let action: Action | undefined;
  let unanswered = false;
  let output = "";

  const answerer: Answerer = (call) => {
    const answer = unanswered ? undefined : script.answer(call, action as Action);
    unanswered = answer === undefined;
    return answer;
  };
  const onTransition = (transition: Transition): void => {
    if (unanswered) throw new GivenUp();
    last = transition;
    if (transition.next.kind === "call") action = transition.next.action;
    script.onTransition?.(transition);
  };
  const onOutput = (text: string): undefined => {
    output += text;
  };
  const execution = new Execution(
    job,
    pluginFolder,
    { keepOutput: false, onOutput, onTransition },
    virtualWorld(clock, answerer, files),
  );
  for (const after of script.aborts) clock.at(start + after, () => execution.abort());

  try {
    const summary = withLoadedValues(await execution.finish());
    return {
      ...summary,
      output: job.secrets.mask(output),
      elapsed: clock.now() - start,
      files,
      state: (last as Transition).state,
    };
  } catch (error) {
    if (error instanceof GivenUp) return undefined;
    throw error;
  } finally {
    clock.stop();
  }
}
