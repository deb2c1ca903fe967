import * as z from "zod";
import { instant, pageQuery } from "./common.js";

const date = z.iso.date();
const name = z
  .string()
  .min(1)
  .max(400)
  .regex(/^[^\p{Cc}]*$/u, "a name has no control character");

export const allocationChangeSchema = z.strictObject({
  enabled: z.boolean().optional().describe("With false, no plan is made or followed, whatever the queues say."),
  at: z
    .string()
    .regex(/^([01]\d|2[0-3]):[0-5]\d$/, "must be a time of day, such as 23:00")
    .nullable()
    .optional()
    .describe("When the coming day is planned, in the host's zone. Null: an hour before the new day."),
});
export type AllocationChange = z.output<typeof allocationChangeSchema>;

export const allocationSchema = z
  .object({
    enabled: z.boolean(),
    at: z.string().describe("The time of day at which the coming day is planned."),
    zone: z.string(),
    today: date.describe("The business date."),
    dates: z.array(date).describe("The business dates that have a plan."),
  })
  .meta({ id: "Allocation" });
export type Allocation = z.output<typeof allocationSchema>;

export const planQuerySchema = z.strictObject({ date: date.optional().describe("A business date. Default: today.") });

const plannedQueueSchema = z.object({
  name: z.string(),
  stale: z.string().nullable().describe("Why its runs go by its algorithm, and not by the plan."),
  members: z.array(
    z.object({
      name: z.string(),
      limit: z.int().nullable(),
      leftOut: z.string().nullable().describe("Why the plan gives it no work."),
    }),
  ),
});
export type PlannedQueue = z.output<typeof plannedQueueSchema>;

export const allocationPlanSchema = z
  .object({
    date,
    from: instant,
    to: instant.describe("The start of the next business day."),
    madeAt: instant,
    madeBy: z.string().nullable().describe("Null if the host made it by itself."),
    version: z.int().describe("It grows with each change to an override."),
    stale: z.string().nullable().describe("Why no queue follows it."),
    queues: z.array(plannedQueueSchema).describe("The heuristic queues that you may read."),
  })
  .meta({ id: "AllocationPlan" });
export type AllocationPlan = z.output<typeof allocationPlanSchema>;

export const planEntriesQuerySchema = planQuerySchema.extend({
  queue: name.optional().describe("Only the starts of this heuristic queue, and the fixed work of its members."),
  job: name.optional(),
  ...pageQuery,
});
export type PlanEntriesQuery = z.output<typeof planEntriesQuerySchema>;

export const planEntrySchema = z
  .object({
    job: z.string(),
    at: instant.describe("Its start in the forecast. With `job`, this names the entry."),
    queue: z.string().describe("The queue that the job names."),
    fixed: z.boolean().describe("That is an execution queue, so the plan only works around it."),
    member: z.string().nullable().describe("Where it is to run. Null if no member can take it."),
    plannedMember: z.string().nullable().describe("The plan's own choice."),
    choices: z.array(z.string()).describe("The members that meet its requirements."),
    start: instant.describe("When it is expected to start, after its needs, its window and any wait for room."),
    end: instant,
    basis: z
      .enum(["member", "job", "guess"])
      .describe("Its length comes from past runs, and differs by `member` or is that of the `job`; or it has none."),
    reason: z.string().nullable().describe("Why it is not expected to run."),
    override: z.object({ by: z.string(), at: instant }).nullable().describe("Set if a person chose `member`."),
  })
  .meta({ id: "PlanEntry" });
export type PlanEntry = z.output<typeof planEntrySchema>;

export const planOverrideSchema = z.strictObject({
  job: name,
  at: z.iso.datetime({ offset: true }).describe("The `at` of the entry."),
  member: name.nullable().describe("Null takes an override back."),
});
export type PlanOverride = z.output<typeof planOverrideSchema>;
