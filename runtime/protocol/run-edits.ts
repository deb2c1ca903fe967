import * as z from "zod";
import { HIGHEST_PRIORITY } from "../scheduler/index.js";
import { instant } from "./common.js";

const MOST_DROPPED = 1000;

export const runEditSchema = z
  .strictObject({
    with: z
      .record(z.string(), z.unknown())
      .optional()
      .describe("Attribute values, as in a submission. Null takes back one that was given."),
    variables: z
      .record(z.string(), z.string().nullable())
      .optional()
      .describe("They stay text. Null takes back one that was given."),
    priority: z.int().min(-HIGHEST_PRIORITY).max(HIGHEST_PRIORITY).optional(),
    queue: z.string().min(1).max(400).optional().describe("It goes to this queue, in place of its own."),
    notBefore: z.iso
      .datetime({ offset: true, error: "must be a date and a time with an offset, such as 2027-01-29T18:00:00Z" })
      .nullable()
      .optional()
      .describe("It does not start before this, in place of its own time. With null it has none."),
    latest: z.boolean().optional().describe("It takes its documents as they are now."),
    dropNeeds: z
      .array(z.string())
      .max(MOST_DROPPED)
      .optional()
      .describe("The names of jobs, folders and events. Its needs on those count as met."),
  })
  .meta({ id: "RunEdit" });
export type RunEdit = z.output<typeof runEditSchema>;

export const editableRunSchema = z
  .object({
    with: z
      .array(z.object({ name: z.string(), secret: z.boolean(), given: z.string().nullable() }))
      .describe("The attributes that can be set, each with what the run was given. Secrets are masked."),
    variables: z
      .record(z.string(), z.string())
      .nullable()
      .describe("Those that it was given, with secrets masked. Null if it takes none."),
    priority: z.int(),
    queue: z.string().nullable(),
    notBefore: instant.nullable(),
    needs: z.array(z.object({ kind: z.enum(["job", "folder", "event"]), name: z.string() })),
    hasNewer: z.boolean().describe("Its documents have changed since it was made."),
  })
  .meta({ id: "EditableRun" });
export type EditableRun = z.output<typeof editableRunSchema>;
