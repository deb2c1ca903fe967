// The rows of today's schema. Times are milliseconds since 1970, and what is `Sealed` is encrypted.
import type { Generated, Kysely } from "kysely";
import type { RunStatus } from "../protocol/index.js";
import type { Cause } from "../scheduler/index.js";
import type { AccessTables } from "./queries/access.js";
import type { AlertCursorTables } from "./queries/alert-cursor.js";
import type { AlertTables } from "./queries/alerts.js";
import type { DatedEventTables } from "./queries/dated-events.js";
import type { DeliveryTables } from "./queries/deliveries.js";
import type { DocumentTables } from "./queries/documents.js";
import type { GroupTables } from "./queries/groups.js";
import type { FailureTables } from "./queries/failures.js";
import type { ErrandTables } from "./queries/errands.js";
import type { ExpectationTables } from "./queries/expectations.js";
import type { IncidentTables } from "./queries/incidents.js";
import type { LinkTables } from "./queries/links.js";
import type { PlanTables } from "./queries/plans.js";
import type { MachineTables } from "./queries/machines.js";
import type { ProtectionTables } from "./queries/protections.js";
import type { QueueTables } from "./queries/queues.js";
import type { ReadingTables } from "./queries/readings.js";
import type { ResourceTables } from "./queries/resources.js";
import type { RunVariableTables } from "./queries/run-variables.js";
import type { SeatTables } from "./queries/seats.js";
import type { SlaTables } from "./queries/slas.js";
import type { WrongGuessTables } from "./queries/wrong-guesses.js";
import type { TimetableTables } from "./queries/timetable.js";
import type { TrailTables } from "./queries/trail.js";
import type { TriggerTables } from "./queries/triggers.js";
import type { WaitTables } from "./queries/waits.js";
import type { WorkerTables } from "./queries/workers.js";

export type Sealed = Buffer;

export interface Tables
  extends
    AccessTables,
    AlertCursorTables,
    AlertTables,
    DatedEventTables,
    DeliveryTables,
    DocumentTables,
    GroupTables,
    FailureTables,
    ErrandTables,
    ExpectationTables,
    IncidentTables,
    LinkTables,
    PlanTables,
    MachineTables,
    ProtectionTables,
    QueueTables,
    ReadingTables,
    ResourceTables,
    RunVariableTables,
    SeatTables,
    SlaTables,
    WrongGuessTables,
    TimetableTables,
    TrailTables,
    TriggerTables,
    WaitTables,
    WorkerTables {
  facts: { name: string; value: string };
  events: EventTable;
  runs: RunRow;
  output: OutputRow;
  callbacks: CallbackRow;
}

export type Database = Kysely<Tables>;

export interface EventTable {
  id: Generated<number>;
  at: number;
  type: string;
  /** A run's id, or a kind and a name, such as `job/sales/export`. */
  subject: string;
  /** Who did it. The events that have one are the audit trail. */
  actor: string | null;
  /** JSON, without secrets. */
  data: string;
  /** Why, in the actor's words. */
  comment: string | null;
}

export interface RunRow extends RunOrigin, RunSetting, RunStanding {}

/** What never changes. */
export interface RunOrigin {
  /** Ids sort in the order of their making. */
  id: string;
  job: string | null;
  folder: string | null;
  /** The ids of the folder runs that it is part of, from the outside in, with "/" between them. */
  within: string | null;
  /** The member, if it is one part of a run on every member. The history of its job holds only the whole. */
  part: string | null;
  cause: Cause;
  createdAt: number;
  createdBy: string;
  idempotencyKey: string | null;
  /** Tells a repeat of the request from another request under the same key. */
  requestHash: string | null;
}

/** What is known once its documents have been read. */
export interface RunSetting {
  plugin: string | null;
  connection: string | null;
  /** Its business date. */
  date: string | null;
  cycle: string | null;
  queue: string | null;
}

export interface RunStanding {
  /** Counts the writes, so that one made from an outdated row is refused. */
  version: number;
  status: RunStatus;
  reason: string;
  attempt: number;
  worker: string | null;
  startedAt: number | null;
  endedAt: number | null;
  /** When it next needs a host: a time, CLAIMED while one has it, or null if it has ended or waits for a person. */
  wakeAt: number | null;
  /** While it is CLAIMED: the name of the process that has it, and the version at which that got it. */
  holder: string | null;
  claim: number | null;
  /** Why it is on hold. */
  held: string | null;
  /** Why its folder run does not count on it: it waits for a failure to be mended, or lay on a branch not taken. */
  aside: "stalled" | "unneeded" | null;
  /** Why it is late. Null again once it has started, or for a late end, ended. The index `lateRuns` has those with one. */
  late: string | null;
  /** When it is next held against what is expected of it. */
  checkAt: number | null;
  /** In milliseconds, of its commands that have ended. */
  cpuTime: number | null;
  checkpoint: string | null;
  /** JSON, with secrets masked: its parameters, steps and earlier attempts. */
  details: string;
  /** What it runs with, and how far it has come. */
  input: Sealed;
  progress: Sealed;
  /** Bytes of output so far. Past the limit, those from `gapStart` to `gapEnd` have been dropped. */
  outputSize: number;
  gapStart: number;
  gapEnd: number;
}

export interface OutputRow {
  runId: string;
  /** The number of bytes before this piece, which holds whole characters. */
  start: number;
  bytes: Buffer;
}

export interface CallbackRow {
  runId: string;
  /** Counts the endings of the run. */
  number: number;
  /** The address, the key and the body. */
  message: Sealed;
  tries: number;
  /** Null once it is delivered or given up. */
  dueAt: number | null;
  deliveredAt: number | null;
  failure: string | null;
}
