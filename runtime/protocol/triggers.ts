import * as z from "zod";
import { TRIGGER_TYPES } from "../scheduler/index.js";
import { instant, pageQuery } from "./common.js";

export const triggerQuerySchema = z.strictObject({
  job: z.string().optional().describe("Only those that start this job."),
  folder: z.string().optional().describe("Only those that start this folder."),
  stalled: z.stringbool().optional().describe("Only those that cannot check, or only the others."),
  ...pageQuery,
});
export type TriggerQuery = z.output<typeof triggerQuerySchema>;

export const triggerStatusSchema = z
  .object({
    job: z.string().nullable().describe("What it starts."),
    folder: z.string().nullable(),
    name: z.string().nullable(),
    type: z.enum(TRIGGER_TYPES),
    target: z.string().describe("The job, folder, path, endpoint or address, as written."),
    status: z.enum(["on", "off", "stalled"]).describe("It is stalled while it cannot check."),
    reason: z.string().describe("What it last found, and why it has not fired."),
    firedAt: instant.nullable(),
    checkedAt: instant.nullable().describe("The last check, or the last delivery."),
    nextCheckAt: instant.nullable().describe("It is in the past while a check is under way."),
  })
  .meta({ id: "Trigger" });
export type TriggerStatus = z.output<typeof triggerStatusSchema>;

export const receiptSchema = z
  .object({
    outcome: z.enum(["started", "repeated", "ignored"]),
    runs: z.array(z.string()).describe("The ids of the runs that this delivery has started, now or before."),
  })
  .meta({ id: "Receipt" });
export type Receipt = z.output<typeof receiptSchema>;
