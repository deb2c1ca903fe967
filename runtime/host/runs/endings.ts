// How an attempt ends, and how the next begins.
import { formatDuration } from "../../definitions/index.js";
import { type Job, type RunState, type Values, restarted, risksRepeat } from "../../pipeline/index.js";
import type { Run, RunStatus } from "../../protocol/index.js";
import type { Pinned } from "../catalog/index.js";
import type { Change, RunData } from "./change.js";
import { isAborting } from "./stored.js";

export interface Result {
  readonly status: Exclude<RunStatus, "waiting" | "running">;
  readonly reason: string;
}

const MOST_ATTEMPTS_SHOWN = 100;
/** A command that takes down what runs it must not do so for ever. */
const MOST_RESTARTS = 10;

export function ended({ progress, details }: RunData, { status, reason }: Result, now: number): Change {
  const stopped = status === "aborted" || status === "interrupted" ? status : "failed";
  const steps = details.steps.map((step): Run["steps"][number] =>
    step.status === "running" ? { ...step, status: stopped, reason } : step,
  );
  return {
    row: { status, reason, endedAt: now, wakeAt: null, held: null },
    details: { steps },
    progress: { intent: undefined, bookmark: undefined, endings: (progress.endings ?? 0) + 1 },
    events: [{ type: "run.ended" }],
    ends: true,
  };
}

export interface Attempt {
  readonly state: RunState;
  readonly values: Values;
  /** When it may begin. */
  readonly at: number;
  readonly reason: string;
  /** Who asked for it, if it did not come by itself. */
  readonly actor?: string;
}

/** `last` is how the attempt before it ended. */
export function nextAttempt(
  { row, input, progress, details }: RunData,
  last: Result,
  now: number,
  attempt: Attempt,
): Change {
  const { state, values, at, reason, actor } = attempt;
  const earlier = { attempt: row.attempt, ...last, endedAt: new Date(row.endedAt ?? now).toISOString() };
  return {
    row: { status: "waiting", reason, attempt: row.attempt + 1, endedAt: null, wakeAt: at },
    input: { ...input, values },
    details: {
      steps: state.steps.map(({ name, status, reason }) => ({ name, status, reason })),
      attempts: [...details.attempts, earlier].slice(-MOST_ATTEMPTS_SHOWN),
    },
    progress: {
      state,
      intent: undefined,
      bookmark: undefined,
      checkpoints: Object.fromEntries(
        Object.entries(progress.checkpoints ?? {}).filter(([step]) => Number(step) === state.steps.length),
      ),
      lastRun: last.status === "ok" ? "succeeded" : "failed",
      retry: at > now ? { at, reason } : undefined,
      retries: actor === undefined ? (progress.retries ?? 0) + 1 : 0,
      abortsDone: actor === undefined ? progress.abortsDone : progress.abortsAsked,
    },
    events: [{ type: actor === undefined ? "run.retried" : "run.restarted", actor }],
  };
}

export interface Circumstances {
  readonly job: Job;
  readonly policy: Pinned["job"];
  /** The values for another attempt. */
  readonly values: () => Values;
  readonly now: number;
}

/** The run's end, or the next attempt if its job asks for one and that is safe. */
export function concluded(run: RunData, result: Result, { job, policy, values, now }: Circumstances): Change {
  const { state, intent, retries = 0 } = run.progress;
  if (isAborting(run.progress)) return ended(run, result, now);
  if (
    result.status === "interrupted" &&
    intent?.kind === "command" &&
    policy?.restartIfInterrupted &&
    retries < MOST_RESTARTS
  ) {
    const reason = "Restarting from its checkpoint";
    return nextAttempt(run, result, now, {
      state: { ...state, current: undefined },
      values: values(),
      at: now,
      reason,
    });
  }
  if (result.status !== "failed" || !policy?.retries || retries >= policy.retries.max) return ended(run, result, now);
  if (risksRepeat(state)) {
    return ended(
      run,
      { ...result, reason: `${result.reason}. It is not retried, because that call's outcome is unknown` },
      now,
    );
  }
  const { max, every } = policy.retries;
  const reason = `Waiting ${formatDuration(every)} for retry ${retries + 1} of ${max}. ${result.reason}`;
  return nextAttempt(run, result, now, {
    state: restarted(state, job.steps, now + every),
    values: values(),
    at: now + every,
    reason,
  });
}
