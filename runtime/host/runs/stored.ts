// What a run's row holds as JSON. Rows outlive releases: a key that is added here must be optional.
import type { RunState, Values } from "../../pipeline/index.js";
import type { Run } from "../../protocol/index.js";
import type { Bookmark } from "../../runner/index.js";
import type { RunSummary } from "../../store/index.js";
import type { Pins } from "../catalog/index.js";

export interface RunInput {
  readonly pins: Pins;
  /** What the submission set. */
  readonly given: Readonly<Record<string, string>>;
  /** Every attribute's value, except those that are taken from the connection each time. */
  readonly values: Values;
  readonly scheduledFor: number;
  readonly callback?: { readonly url: string; readonly secret?: string };
}

export interface RunProgress {
  readonly state: RunState;
  /** The call that may be under way, and must not simply be made again. It is stored before the call is made. */
  readonly intent?: Intent;
  readonly bookmark?: Bookmark;
  /** By the index of their step. */
  readonly checkpoints?: Readonly<Record<number, string>>;
  readonly lastRun?: "succeeded" | "failed";
  readonly unconfirmed?: boolean;
  /** When the next attempt may begin, and what the run says until then. */
  readonly retry?: { readonly at: number; readonly reason: string };
  /** The attempts that began by themselves, since a person last began one. */
  readonly retries?: number;
  readonly abortsAsked?: number;
  readonly abortsDone?: number;
  readonly endings?: number;
}

export type Intent =
  { readonly kind: "request" } | { readonly kind: "command"; readonly id: string; readonly epoch: string };

export type Details = Pick<Run, "parameters" | "steps" | "attempts" | "revisions">;

/** The id of the command that may be under way. */
export function commandOf({ intent }: RunProgress): string | undefined {
  return intent?.kind === "command" ? intent.id : undefined;
}

export function isAbortPending({ abortsAsked = 0, abortsDone = 0 }: RunProgress): boolean {
  return abortsAsked > abortsDone;
}

export function isBeingAborted({ aborted, current }: RunState): boolean {
  return aborted !== undefined || current?.ending?.status === "aborted";
}

export function isAborting(progress: RunProgress): boolean {
  return isAbortPending(progress) || isBeingAborted(progress.state);
}

export function toInstant(time: number | null): string | null {
  return time === null ? null : new Date(time).toISOString();
}

export function toRun(row: RunSummary, details = JSON.parse(row.details) as Details): Run {
  const { id, job, plugin, connection, status, reason, checkpoint, attempt, worker, createdBy } = row;
  const { parameters, steps, attempts, revisions } = details;
  return {
    id,
    job,
    plugin,
    connection,
    status,
    reason,
    parameters,
    steps,
    checkpoint,
    attempt,
    attempts,
    outputSize: row.outputSize,
    held: row.held !== null,
    worker,
    revisions,
    createdBy,
    createdAt: new Date(row.createdAt).toISOString(),
    startedAt: toInstant(row.startedAt),
    endedAt: toInstant(row.endedAt),
  };
}
