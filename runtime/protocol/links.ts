// What a host tells those that are linked to it, and how its own links stand. Hosts of different releases exchange the
// former, so a key that is added there must be optional.
import * as z from "zod";
import { instant } from "./common.js";
import { RUN_STATUSES } from "./runs.js";

const word = z.string().regex(/^[^\0]{1,1000}$/);
const status = z.enum(RUN_STATUSES);

export const runOutlineSchema = z
  .object({
    id: word,
    kind: z.enum(["job", "folder"]),
    name: word,
    status,
    date: z.iso.date().nullable(),
    cycle: word.nullable(),
    startedAt: instant.nullable(),
    endedAt: instant.nullable(),
  })
  .meta({ id: "RunOutline" });
export type RunOutline = z.output<typeof runOutlineSchema>;

export const feedItemSchema = z
  .object({
    run: runOutlineSchema.describe("As it is now."),
    reached: z.array(word).describe("Which of started, ended, succeeded and failed this change made true."),
    status: status.describe("Right after this change."),
    reason: z.string(),
    parameters: z.record(z.string(), z.string()).describe("With secrets masked."),
    depth: z.int().min(0).describe("How many runs started one another before it."),
  })
  .meta({ id: "FeedItem" });
export type FeedItem = z.output<typeof feedItemSchema>;

export const feedSchema = z
  .object({
    items: z.array(feedItemSchema),
    cursor: word.describe("Give this as `after` to go on."),
    more: z.boolean().describe("The next page is ready."),
    reset: z.boolean().describe("`after` is not of this history, as after a restore. The cursor is at the present."),
    now: instant.describe("On this host's clock, just before the changes were read."),
  })
  .meta({ id: "Feed" });
export type Feed = z.output<typeof feedSchema>;

export const feedHistorySchema = z
  .object({
    items: z.array(runOutlineSchema),
    next: word.nullable().describe("Give this as `after` for the next page. Null on the last."),
    exists: z.boolean().describe("Whether the job or folder has a document."),
  })
  .meta({ id: "FeedHistory" });
export type FeedHistory = z.output<typeof feedHistorySchema>;

export const linkSchema = z
  .object({
    server: z.string(),
    status: z.enum(["connecting", "connected", "unreachable"]),
    failure: z.string().nullable().describe("Why it cannot be reached."),
    failingSince: instant.nullable(),
    currentAt: instant.nullable().describe("All that happened there before this instant is known here."),
    clockAhead: z.number().describe("Milliseconds by which its clock is known to be ahead of this host's."),
  })
  .meta({ id: "Link" });
export type Link = z.output<typeof linkSchema>;

export const linkTestSchema = z
  .object({
    ok: z.boolean().describe("It answered, and has all that was asked about."),
    failure: z.string().nullable(),
    missing: z
      .array(z.object({ kind: z.enum(["job", "folder"]), name: z.string() }))
      .describe("The jobs and folders that documents here name, and that it does not have."),
  })
  .meta({ id: "LinkTest" });
export type LinkTest = z.output<typeof linkTestSchema>;
