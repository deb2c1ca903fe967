// How queues stand. Their documents are under /queues, as those of any kind.
//   GET  /queue-status                               a page of QueueSummary
//   GET  /queues/:name/status                        QueueStatus
//   POST /queues/:name/start|stop|open|close|reset   QueueSummary
import * as z from "zod";
import { ALGORITHMS } from "../scheduler/index.js";
import { instant } from "./common.js";

export const QUEUE_ACTIONS = ["start", "stop", "open", "close", "reset"] as const;
export type QueueAction = (typeof QUEUE_ACTIONS)[number];

export const QUEUE_STATES = ["started", "starting", "stopped", "closed"] as const;
export type QueueState = (typeof QUEUE_STATES)[number];

const shut = z
  .object({
    by: z.string().nullable().describe("Who ordered it. Null for a daily window."),
    until: instant.nullable(),
  })
  .nullable();

export const queueSummarySchema = z
  .object({
    name: z.string(),
    description: z.string().nullable(),
    type: z.enum(["execution", "generic"]),
    state: z.enum(QUEUE_STATES).describe("`starting` while its worker is away. `closed` comes before `stopped`."),
    stopped: shut.describe("Set while its runs wait."),
    closed: shut.describe("Set while it takes no new run."),
    disabled: z.boolean(),
    worker: z.string().nullable().describe("Of an execution queue."),
    connected: z.boolean().describe("Its worker is up, or that of one of its members."),
    algorithm: z.enum(ALGORITHMS).nullable().describe("Of a generic queue."),
    heuristic: z.boolean().describe("Its scheduled starts are planned ahead."),
    managed: z.boolean().describe("Its members are machines that a provider makes for it."),
    fence: z.int(),
    limit: z.int().nullable().describe("Of a generic queue, the sum of its members'. Null if there is none."),
    memberCount: z.int().describe("0 for an execution queue."),
    running: z.int().describe("The runs that have a seat. Of an execution queue, also through generic queues."),
    waiting: z.int().describe("The runs that lack only a seat in it."),
  })
  .meta({ id: "QueueSummary" });
export type QueueSummary = z.output<typeof queueSummarySchema>;

export const characteristicSchema = z
  .object({
    name: z.string(),
    value: z.string().nullable().describe("Null if it has not been measured, or that failed."),
    source: z.enum(["machine", "user", "dynamic"]),
    queue: z.string().nullable().describe("The queue that declares it."),
    measuredAt: instant.nullable(),
    failure: z.string().nullable(),
  })
  .meta({ id: "Characteristic" });
export type CharacteristicValue = z.output<typeof characteristicSchema>;

export const memberStatusSchema = z
  .object({
    name: z.string(),
    kind: z.enum(["queue", "machine"]),
    worker: z.string().nullable(),
    connected: z.boolean(),
    limit: z.int().nullable(),
    running: z.int(),
    obstacle: z.string().nullable().describe("Why it takes no run now, as it reads after its name: `is stopped`."),
    values: z.array(characteristicSchema).describe("As the jobs of this generic queue see them."),
  })
  .meta({ id: "QueueMember" });
export type MemberStatus = z.output<typeof memberStatusSchema>;

export const queueCountersSchema = z
  .object({
    since: instant.describe("When it was made, or its counters were reset."),
    dispatched: z.int().describe("Each attempt counts, and each move to another member."),
    ok: z.int(),
    failed: z.int(),
    aborted: z.int(),
    interrupted: z.int(),
    missed: z.int().describe("The starts that came while it was closed."),
    averageWait: z.int().nullable().describe("For a seat, in milliseconds."),
    averageTime: z.int().nullable().describe("For which an attempt that has ended had its seat, in milliseconds."),
  })
  .meta({ id: "QueueCounters" });
export type QueueCounters = z.output<typeof queueCountersSchema>;

const queuedRun = z.object({ run: z.string(), job: z.string().nullable(), plugin: z.string().nullable() });

export const queueStatusSchema = z
  .object({
    ...queueSummarySchema.shape,
    members: z.array(memberStatusSchema).describe("Of a generic queue."),
    memberOf: z.array(z.string()).describe("The generic queues that it is a member of."),
    values: z.array(characteristicSchema).describe("Of an execution queue, with what its generic queues add."),
    counters: queueCountersSchema,
    runningRuns: z.array(queuedRun.extend({ member: z.string(), since: instant })).describe("Up to 200."),
    waitingRuns: z
      .array(queuedRun.extend({ priority: z.int(), reason: z.string() }))
      .describe("The first 200, in their order."),
  })
  .meta({ id: "QueueStatus" });
export type QueueStatus = z.output<typeof queueStatusSchema>;
