import * as z from "zod";
import { CAUSES } from "../scheduler/index.js";
import { instant } from "./common.js";

export const RUN_STATUSES = ["waiting", "running", "ok", "failed", "aborted", "interrupted", "skipped"] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export function hasEnded({ status }: { readonly status: RunStatus }): boolean {
  return status !== "waiting" && status !== "running";
}

const texts = z.record(z.string(), z.string());
const status = z.enum(RUN_STATUSES);

export const runSchema = z
  .object({
    id: z.string(),
    job: z.string().nullable(),
    folder: z.string().nullable().describe("Set if it is the run of a folder."),
    folderRun: z.string().nullable().describe("The id of the folder run that it is directly part of."),
    plugin: z.string().nullable().describe("Null for a job that is a plain command."),
    connection: z.string().nullable(),
    status,
    reason: z.string().describe("What it is doing, what it waits for, or what decided its end."),
    waitingFor: z.array(z.string()).describe("Each thing that it still lacks before it can start, in words."),
    cause: z.enum(CAUSES).describe("What started it, or its folder run, or its first round."),
    date: z.string().nullable().describe("Its business date."),
    cycle: z.string().nullable().describe("Runs that belong together share this."),
    round: z.int().describe("Of a cyclic job or folder. Counts from 1."),
    parameters: texts.describe("What its rules have kept, with secrets masked."),
    steps: z
      .array(
        z.object({
          name: z.string(),
          status: z.enum(["running", "ok", "failed", "skipped", "aborted", "interrupted"]),
          reason: z.string(),
        }),
      )
      .describe("Those that have begun or were skipped, in order."),
    checkpoint: z.string().nullable().describe("The last one that a command set."),
    attempt: z.int().describe("Counts from 1."),
    attempts: z
      .array(z.object({ attempt: z.int(), status, reason: z.string(), endedAt: instant }))
      .describe("How the earlier attempts ended: the last 100."),
    outputSize: z.int().describe("The bytes of output so far, with any that were dropped past the limit."),
    held: z.boolean(),
    late: z.boolean().describe("It should have started by now, or it is going on past its expected time or its SLA."),
    lateReason: z.string().nullable(),
    cpuTime: z
      .int()
      .nullable()
      .describe("In milliseconds, of its commands that have ended. Null if none was measured."),
    raised: z
      .object({ priority: z.int(), at: instant, reason: z.string() })
      .nullable()
      .describe("Set if its priority was raised, because it is on the critical path of an SLA."),
    queue: z.string().nullable().describe("The queue that it was sent to."),
    member: z.string().nullable().describe("The execution queue or the machine that it was last allocated to."),
    everyMember: z
      .enum(["whole", "part"])
      .nullable()
      .describe("Of a job that runs on every member of its queue. A part has the whole as its `folderRun`."),
    worker: z.string().nullable().describe("The machine that runs it."),
    revisions: z
      .object({ job: z.int().optional(), plugin: z.int().optional(), connection: z.int().optional() })
      .describe("Of the documents that it runs with."),
    createdBy: z.string(),
    createdAt: instant,
    scheduledFor: instant.describe("When it was due. For a start by hand, when it was accepted."),
    startedAt: instant.nullable(),
    endedAt: instant.nullable(),
  })
  .meta({ id: "Run" });
export type Run = z.output<typeof runSchema>;

export const valuesSchema = z
  .record(z.string(), z.unknown())
  .describe("Attribute values. They are plain text: nothing in them is expanded. An object stands for its JSON.");

const webAddress = z.url({ protocol: /^https?$/, error: "must be an http or https URL" }).max(4096);

export const submissionSchema = z
  .strictObject({
    job: z.string().optional().describe("A stored job. Give one of this, `folder` and `plugin`."),
    folder: z.string().optional().describe("Starts its jobs as one folder run."),
    plugin: z.string().optional(),
    connection: z.string().optional().describe("Goes with `plugin`."),
    with: valuesSchema.optional(),
    variables: z.record(z.string(), z.string()).optional().describe("For a job or a folder. They stay text."),
    date: z.iso
      .date("must be a date that exists, as YYYY-MM-DD")
      .optional()
      .describe("Its business date. Default: today's."),
    cycle: z
      .string()
      .regex(/^\P{Cc}{1,200}$/u, "must have 1 to 200 characters, and no control character")
      .optional()
      .describe("Default: its business date."),
    queue: z.string().min(1).max(400).optional().describe("In place of the queue that its documents name."),
    everyMember: z
      .union([z.boolean(), z.literal("available")])
      .optional()
      .describe("It runs once on each member of its queue, or on those that are available. Default: as its job says."),
    runNow: z.boolean().optional().describe("It does not wait for its time, its window, its needs or an earlier run."),
    hold: z.boolean().optional().describe("Accept it, but start it only once it is released."),
    callback: webAddress.optional().describe("Gets a signed POST when the run ends."),
    callbackSecret: z.string().min(16).max(256).optional().describe("Signs it, in place of the host's callback key."),
  })
  .meta({ id: "Submission" });
export type Submission = z.output<typeof submissionSchema>;

export const abortSchema = z.strictObject({
  force: z.boolean().optional().describe("If it is being aborted already, also stop what is cleaning up."),
});

export const restartSchema = z.strictObject({
  from: z.string().optional().describe("The step to begin at, anew. By default it goes on where it failed."),
  latestConnection: z.boolean().optional().describe("Use the connection as it is now, such as with a new password."),
});
export type RestartRequest = z.output<typeof restartSchema>;

export const checkpointSchema = z.strictObject({ value: z.string().max(4096) });

export const callbackSchema = z
  .object({
    id: z.string().describe("Its `webhook-id` header."),
    status: z.enum(["pending", "delivered", "abandoned"]),
    tries: z.int(),
    failure: z.string().nullable().describe("Why the last try failed."),
    nextTryAt: instant.nullable(),
    deliveredAt: instant.nullable(),
  })
  .meta({ id: "Callback" });
export type Callback = z.output<typeof callbackSchema>;

/** A piece of output in a run's event stream. `end` is the offset from which to follow after it. */
export interface OutputPiece {
  readonly text: string;
  readonly end: number;
}
