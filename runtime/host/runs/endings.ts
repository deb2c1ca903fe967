// How an attempt ends, and how the next begins.
import { formatDuration } from "../../definitions/index.js";
import { type Job, type RunState, restarted, risksRepeat } from "../../pipeline/index.js";
import type { Run, RunStatus } from "../../protocol/index.js";
import { ENDINGS } from "../../scheduler/index.js";
import type { Pinned } from "../catalog/index.js";
import type { Change, RunData } from "./change.js";
import { hasMembers, isAborting } from "./stored.js";

export interface Result {
  readonly status: Exclude<RunStatus, "waiting" | "running">;
  readonly reason: string;
  /** For its event, where the status does not tell: an earlier run was in its way, its time ran out, it cannot start, or its queue was closed. */
  readonly why?: "overlap" | "expired" | "unstartable" | "missed";
}

/** At a gate. One that is `unneeded` does not count against the run around it. */
export type Ending = Result & { readonly unneeded?: boolean };

const MOST_ATTEMPTS_SHOWN = 100;
/** A command that takes down what runs it must not do so for ever. */
const MOST_RESTARTS = 10;

export function ended(run: RunData, { status, reason, why }: Result, now: number): Change {
  const { progress, details } = run;
  const recovered = (status === "ok" && hasFailedBefore(run)) || undefined;
  const stopped = status === "aborted" || status === "interrupted" ? status : "failed";
  const steps = details.steps.map((step): Run["steps"][number] =>
    step.status === "running" ? { ...step, status: stopped, reason } : step,
  );
  return {
    row: { status, reason, endedAt: now, wakeAt: null, held: null, aside: null },
    details: { steps, waitingFor: undefined },
    progress: {
      intent: undefined,
      bookmark: undefined,
      followsMembers: undefined,
      holdup: undefined,
      inLineSince: undefined,
      folderFailed: (hasMembers(run) && status === "failed") || undefined,
      endings: (progress.endings ?? 0) + 1,
    },
    events: [{ type: "run.ended", data: (why ?? recovered) && { why, recovered } }],
    ends: true,
  };
}

function hasFailedBefore({ row, progress, details }: RunData): boolean {
  const last = row.endedAt === null ? details.attempts.at(-1) : row;
  return progress.folderFailed ?? (last !== undefined && ENDINGS.failed.includes(last.status));
}

export interface Attempt {
  readonly state: RunState;
  /** When it may begin. */
  readonly at: number;
  readonly reason: string;
  /** Who asked for it, if it did not come by itself. */
  readonly actor?: string;
  /** What they asked for, as the audit trail records it. */
  readonly asked?: object;
}

/** `last` is how the attempt before it ended. */
export function nextAttempt(
  { row, input, progress, details }: RunData,
  last: Result,
  now: number,
  attempt: Attempt,
): Change {
  const { state, at, reason, actor, asked } = attempt;
  const postponed = at > now ? { postponedTo: new Date(at).toISOString() } : undefined;
  const earlier = { attempt: row.attempt, ...last, endedAt: new Date(row.endedAt ?? now).toISOString() };
  return {
    row: { status: "waiting", reason, attempt: row.attempt + 1, endedAt: null, wakeAt: at, aside: null },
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
      outputFrom: row.outputSize,
      stale: true,
      resumesAt: at,
      gate: gateOfNextAttempt({ row, input, progress, details }),
      lastRun: last.status === "ok" ? "succeeded" : "failed",
      retry: at > now ? { at, reason } : undefined,
      retries: actor === undefined ? (progress.retries ?? 0) + 1 : 0,
      abortsDone: actor === undefined ? progress.abortsDone : progress.abortsAsked,
    },
    events: [{ type: actor === undefined ? "run.retried" : "run.restarted", actor, data: postponed ?? asked }],
  };
}

/** A run that has ended has given its resources back, and each attempt gets a seat of its own. */
function gateOfNextAttempt({ row, input: { terms }, progress: { gate } }: RunData): RunData["progress"]["gate"] {
  if (gate !== "all" && row.endedAt !== null && (terms?.uses ?? terms?.shares)) return "resources";
  return gate ?? (terms?.queue === undefined ? undefined : "seat");
}

/** If every step has succeeded, as where an `on` action failed the run, it begins anew. Throws a Refusal. */
export function stateToRestart(state: RunState, steps: Job["steps"], now: number, from?: string): RunState {
  const isThrough = state.stoppedAt === undefined && state.steps.length === steps.length;
  return restarted(state, steps, now, from ?? (isThrough ? steps[0]?.name : undefined));
}

export interface Circumstances {
  readonly job: Job;
  readonly policy: Pinned["job"];
  /** What an `on` action asks for. It comes before the job's `retries`, and also holds after a success. */
  readonly rerun?: { readonly max: number; readonly every: number };
  readonly now: number;
}

/** The run's end, or the next attempt if its job asks for one and that is safe. */
export function concluded(run: RunData, result: Result, { job, policy, rerun, now }: Circumstances): Change {
  const { state, intent, retries = 0 } = run.progress;
  if (isAborting(run.progress)) return ended(run, result, now);
  if (
    result.status === "interrupted" &&
    intent?.kind === "command" &&
    policy?.restartIfInterrupted &&
    retries < MOST_RESTARTS
  ) {
    const reason = "Restarting from its checkpoint";
    return nextAttempt(run, result, now, { state: { ...state, current: undefined }, at: now, reason });
  }
  const further = rerun ?? (result.status === "failed" ? policy?.retries : undefined);
  if (!further || retries >= further.max) return ended(run, result, now);
  if (risksRepeat(state)) {
    return ended(
      run,
      { ...result, reason: `${result.reason}. It is not retried, because that call's outcome is unknown` },
      now,
    );
  }
  const { max, every } = further;
  const reason = `Waiting ${formatDuration(every)} for retry ${retries + 1} of ${max}. ${result.reason}`;
  return nextAttempt(run, result, now, {
    state: stateToRestart(state, job.steps, now + every),
    at: now + every,
    reason,
  });
}
