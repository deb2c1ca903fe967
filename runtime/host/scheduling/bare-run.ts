// A run that the host starts by itself is at first only a name and an order. That is cheap enough to store in the commit
// that causes it, so a crash can neither lose nor double it. Its documents are read at its first visit.
import { INITIAL_STATE } from "../../pipeline/index.js";
import { type Order, type Subject, runsAround } from "../../scheduler/index.js";
import { type Database, type RunRow, insertRun, recordEvent } from "../../store/index.js";
import { newRunId } from "../runs/id.js";
import { type Details, type RunInput, type RunProgress, sealRun } from "../runs/stored.js";
import type { Services } from "../services.js";

export interface BareRun {
  readonly subject: Subject;
  readonly order: Order;
  /** In words, such as `schedule`. */
  readonly by: string;
  readonly id?: string;
  /** Default: now. */
  readonly scheduledFor?: number;
  readonly cycle?: string | null;
  readonly held?: string;
  readonly given?: RunInput["given"];
  /** Of a part: it runs with the revisions of its whole. */
  readonly pins?: RunInput["pins"];
  /** It is only recorded, with this reason. */
  readonly skipped?: string;
  /** For the event of one that is skipped. */
  readonly why?: "missed" | "unstartable";
  /** It is a folder whose jobs are being made together with it. */
  readonly hasMembers?: boolean;
  /** The same key makes no second run. */
  readonly idempotencyKey?: string;
}

/** Gives its id, or undefined if its key has made a run before. The caller wakes the dispatcher after the commit. */
export async function addBareRun(tx: Database, { vault, clock }: Services, bare: BareRun): Promise<string | undefined> {
  const now = clock.now();
  const { subject, order, by, id = newRunId(clock), scheduledFor = now, skipped } = bare;
  const [job, folder] = subject.kind === "job" ? [subject.name, null] : [null, subject.name];
  const part = order.partOf === undefined ? undefined : order.member;
  const input: RunInput = {
    pins: bare.pins ?? { variables: [] },
    given: bare.given ?? {},
    values: {},
    scheduledFor,
    order,
  };
  const progress: RunProgress = {
    state: INITIAL_STATE,
    unprepared: true,
    unseen: true,
    unexpanded: (folder !== null && !bare.hasMembers) || undefined,
    gate: "all",
  };
  const details: Details = { parameters: {}, steps: [], attempts: [], revisions: {}, scheduledFor, round: order.round };
  const row: RunRow = {
    ...sealRun(id, { input, progress, details }, vault, now),
    job,
    folder,
    within: pathOf(order),
    part: part ?? null,
    aside: part !== undefined && skipped !== undefined ? "unneeded" : null,
    cause: order.cause,
    date: order.date ?? null,
    cycle: bare.cycle ?? null,
    createdBy: by,
    idempotencyKey: bare.idempotencyKey ?? null,
    held: bare.held ?? null,
    ...(skipped === undefined ? { wakeAt: 0 } : { wakeAt: null, status: "skipped", reason: skipped, endedAt: now }),
  };
  if (!(await insertRun(tx, row))) return undefined;
  const about = folder === null ? { job, part } : { job, folder };
  await recordEvent(tx, { at: now, type: "run.accepted", subject: id, data: { ...about, by } });
  if (skipped !== undefined) {
    const data = { ...about, status: row.status, reason: skipped, attempt: 1, why: bare.why };
    await recordEvent(tx, { at: now, type: "run.ended", subject: id, data });
  }
  return id;
}

function pathOf(order: Order): string | null {
  return (
    runsAround(order)
      .map(({ id }) => id)
      .join("/") || null
  );
}

/** The `within` of the runs that are directly in this folder run. */
export function pathInto({ id, within }: Pick<RunRow, "id" | "within">): string {
  return within === null ? id : `${within}/${id}`;
}

/** Undefined for the run of a plug-in without a job. */
export function subjectOf({ job, folder }: Pick<RunRow, "job" | "folder">): Subject | undefined {
  if (job !== null) return { kind: "job", name: job };
  return folder === null ? undefined : { kind: "folder", name: folder };
}
