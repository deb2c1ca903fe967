// What a run's row holds as JSON. Rows outlive releases: a key that is added here must be optional.
import type { RunState, Values } from "../../pipeline/index.js";
import type { Run } from "../../protocol/index.js";
import type { Bookmark } from "../../runner/index.js";
import type { Edits, Expected, Order, Terms, Watch } from "../../scheduler/index.js";
import type { RunRow, RunSummary } from "../../store/index.js";
import type { Pins } from "../catalog/index.js";
import type { Settled } from "../variables/settlement.js";
import type { Vault } from "../vault.js";

export interface RunInput {
  readonly pins: Pins;
  /** What the submission set. */
  readonly given: Readonly<Record<string, string>>;
  /** Every attribute's value, except those that are taken from the connection each time. */
  readonly values: Values;
  /** Those that it uses or was given, as they were resolved. */
  readonly variables?: Settled;
  /** The secrets of its account that are in `values`. They stay masked when the account changes. */
  readonly credentials?: readonly string[];
  /** That of its expressions. Unset if it is the host's. */
  readonly zone?: string;
  readonly scheduledFor: number;
  readonly order?: Order;
  /** Unset if it has none but the host's limits. */
  readonly terms?: Terms;
  readonly expected?: Expected;
  readonly edits?: Edits;
  /** A folder run around it was edited not to start before this. */
  readonly postponedTo?: number;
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
  /** Its documents have yet to be read. */
  readonly unprepared?: boolean;
  /** It is a folder run whose members have yet to be made. */
  readonly unexpanded?: boolean;
  /** It has not been at its gate yet. */
  readonly unseen?: boolean;
  /** Which of its terms it has yet to meet. */
  readonly gate?: "all" | "resources" | "seat";
  /** Since when it has lacked only a seat in its queue. */
  readonly inLineSince?: number;
  /** Its values have yet to be resolved. */
  readonly unresolved?: boolean;
  /** Its values are still those of the attempt before. */
  readonly stale?: boolean;
  /** What keeps it from going on, as its last such event told. */
  readonly holdup?: Holdup;
  /** Of the last command of a step. */
  readonly exit?: number;
  /** Where the output of this attempt begins. */
  readonly outputFrom?: number;
  /** An action has stopped its cycle. */
  readonly lastRound?: boolean;
  /** It is a folder run that has ended only because its members have, and goes on if one of them does. */
  readonly followsMembers?: boolean;
  readonly watch?: Watch;
  /** When an attempt after the first could begin. */
  readonly resumesAt?: number;
  /** The last attempt that was failed for being too short. */
  readonly underran?: number;
  /** It is a folder run, which has no attempts, and its last end was a failure. */
  readonly folderFailed?: boolean;
  /** Its folder holds files, which no other machine has. */
  readonly leftFiles?: boolean;
}

export type Holdup = "waiting" | "blocked" | "pending" | "logon-failed";

export type Intent =
  | { readonly kind: "request" }
  | { readonly kind: "command"; readonly id: string; readonly epoch: string };

export interface Details extends Pick<Run, "parameters" | "steps" | "attempts" | "revisions"> {
  /** Unset if that is when it was made. */
  readonly scheduledFor?: number;
  readonly round?: number;
  readonly waitingFor?: string[];
  /** Of its queue: the one that it was last allocated to. */
  readonly member?: string;
  /** It has started, as the whole of a run on every member. */
  readonly hasParts?: boolean;
  /** It does not wait for its time or its needs. The members of a folder run read these two. */
  readonly runNow?: boolean;
  readonly aborting?: boolean;
  /** The members of a folder run then read its `edits`. */
  readonly edited?: boolean;
  /** Why its SLA makes it late. */
  readonly overdue?: string;
  readonly raised?: NonNullable<Run["raised"]>;
}

/** The row of a new run, for its maker to complete. */
export function sealRun(
  id: string,
  { input, progress, details }: { input: RunInput; progress: RunProgress; details: Details },
  vault: Vault,
  now: number,
): RunRow {
  return {
    id,
    job: null,
    folder: null,
    within: null,
    part: null,
    cause: "manual",
    createdAt: now,
    createdBy: "",
    idempotencyKey: null,
    requestHash: null,
    plugin: null,
    connection: null,
    date: null,
    cycle: null,
    queue: null,
    version: 1,
    status: "waiting",
    reason: "About to start",
    attempt: 1,
    worker: null,
    startedAt: null,
    endedAt: null,
    wakeAt: null,
    holder: null,
    claim: null,
    held: null,
    aside: null,
    late: null,
    checkAt: null,
    cpuTime: null,
    checkpoint: null,
    details: JSON.stringify(details),
    input: vault.seal(input, `input ${id}`),
    progress: vault.seal(progress, `progress ${id}`),
    outputSize: 0,
    gapStart: 0,
    gapEnd: 0,
  };
}

/** It makes no call: its status follows from the runs within it. */
export function hasMembers({ row, details }: { row: Pick<RunRow, "folder">; details: Details }): boolean {
  return row.folder !== null || details.hasParts === true;
}

/** In the lines for resources and slots. */
export function priorityOf({ input, details }: { input: RunInput; details: Details }): number {
  const own = input.terms?.priority ?? 0;
  return Math.max(own, details.raised?.priority ?? own);
}

/** An attempt has begun, and has not ended. */
export function isUnderWay({ row, progress }: { row: Pick<RunRow, "startedAt">; progress: RunProgress }): boolean {
  return row.startedAt !== null && !progress.stale;
}

/** The id of the command that may be under way. */
export function commandOf({ intent }: RunProgress): string | undefined {
  return intent?.kind === "command" ? intent.id : undefined;
}

/** No other machine can take the run further. */
export function isBoundToMachine(progress: RunProgress): boolean {
  return commandOf(progress) !== undefined || progress.leftFiles === true;
}

export function isAbortPending({ abortsAsked = 0, abortsDone = 0 }: RunProgress): boolean {
  return abortsAsked > abortsDone;
}

/** A second abort has come before the first was carried out. */
export function isAbortForced({ abortsAsked = 0, abortsDone = 0 }: RunProgress): boolean {
  return abortsAsked - abortsDone > 1;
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
    folder: row.folder,
    folderRun: row.within?.slice(row.within.lastIndexOf("/") + 1) ?? null,
    plugin,
    connection,
    status,
    reason,
    waitingFor: details.waitingFor ?? [],
    cause: row.cause,
    date: row.date,
    cycle: row.cycle,
    round: details.round ?? 1,
    parameters,
    steps,
    checkpoint,
    attempt,
    attempts,
    outputSize: row.outputSize,
    held: row.held !== null,
    late: row.late !== null,
    lateReason: row.late,
    cpuTime: row.cpuTime,
    raised: details.raised ?? null,
    queue: row.queue,
    member: details.member ?? row.part,
    everyMember: details.hasParts ? "whole" : row.part === null ? null : "part",
    worker,
    revisions,
    createdBy,
    createdAt: new Date(row.createdAt).toISOString(),
    scheduledFor: new Date(details.scheduledFor ?? row.createdAt).toISOString(),
    startedAt: toInstant(row.startedAt),
    endedAt: toInstant(row.endedAt),
  };
}
