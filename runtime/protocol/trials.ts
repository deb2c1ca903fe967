import * as z from "zod";
import { valuesSchema } from "./runs.js";

const draft = z.string().optional().describe("The YAML of a plug-in, to use in place of the stored one.");

export const connectionTestSchema = z.strictObject({ draft });

export const loadSchema = z.strictObject({ connection: z.string().optional(), with: valuesSchema.optional(), draft });
export type LoadRequest = z.output<typeof loadSchema>;

const result = {
  status: z.enum(["ok", "failed", "aborted"]),
  reason: z.string(),
  parameters: z.record(z.string(), z.string()),
  steps: z.array(z.object({ name: z.string(), status: z.enum(["ok", "failed", "skipped", "aborted"]) })),
  output: z.string(),
};

export const trialSchema = z.object(result).meta({ id: "Trial" });
export type Trial = z.output<typeof trialSchema>;

export const choicesSchema = z.object({ ...result, values: z.array(z.string()) }).meta({ id: "Choices" });
export type Choices = z.output<typeof choicesSchema>;
