import * as z from "zod";
import { instant } from "./common.js";

export const datedEventSchema = z
  .object({
    event: z.string(),
    date: z.string().describe("YYYY-MM-DD, or `none`."),
    addedAt: instant,
    addedBy: z.string().describe("A user or a token, or the id of a run."),
  })
  .meta({ id: "DatedEvent" });
export type DatedEvent = z.output<typeof datedEventSchema>;

const runName = z.object({ run: z.string(), job: z.string().nullable(), folder: z.string().nullable() });

export const resourceUseSchema = z
  .object({
    count: z.int().nullable().describe("Null if any number of runs can share it."),
    used: z.int(),
    holders: z.array(runName.extend({ amount: z.union([z.int(), z.literal("exclusive")]) })).describe("Up to 1000."),
    waiting: z.array(runName).describe("The first 1000 of its line, in their order."),
  })
  .meta({ id: "ResourceUse" });
export type ResourceUse = z.output<typeof resourceUseSchema>;
