import * as z from "zod";
import { instant, problemSchema } from "./common.js";

/** Each kind of document, with the path of its routes. */
export const KINDS = {
  plugin: "plugins",
  connection: "connections",
  job: "jobs",
  folder: "folders",
  resource: "resources",
  queue: "queues",
  alert: "alert-rules",
  variables: "variables",
  account: "accounts",
  calendar: "calendars",
  schedule: "schedules",
  server: "servers",
  channel: "channels",
} as const;
export type DocumentKind = keyof typeof KINDS;
export const kindSchema = z.enum(Object.keys(KINDS) as [DocumentKind, ...DocumentKind[]]);

export const BUNDLE_TYPE = "application/vnd.jobwright.bundle+json";

export const pluginFilesSchema = z
  .record(z.string(), z.string())
  .describe("The text of each file that a plug-in or calendar reads, such as a WSDL, by its relative path.");

export const bundleSchema = z
  .strictObject({
    sources: z.array(
      z.strictObject({
        name: z.string().max(1000).describe("What problems call this file."),
        text: z.string().describe("YAML or JSON."),
        files: pluginFilesSchema.optional(),
      }),
    ),
  })
  .meta({ id: "Bundle" });
export type Bundle = z.output<typeof bundleSchema>;

export const changeSchema = z.object({
  kind: kindSchema,
  name: z.string(),
  action: z.enum(["created", "updated", "unchanged"]),
  revision: z.int().describe("Its number after this apply."),
  diff: z.string().describe("A unified difference, with secrets masked. Empty if it is unchanged."),
});
export type Change = z.output<typeof changeSchema>;

export const appliedSchema = z
  .object({ changes: z.array(changeSchema), warnings: z.array(problemSchema), dryRun: z.boolean() })
  .meta({ id: "Applied" });
export type Applied = z.output<typeof appliedSchema>;

const revisionKeys = {
  kind: kindSchema,
  name: z.string().describe("With its folders."),
  revision: z.int().describe("Counts from 1, and goes on after a delete."),
  updatedAt: instant,
  updatedBy: z.string(),
};

export const revisionSchema = z.object(revisionKeys).meta({ id: "Revision" });
export type Revision = z.output<typeof revisionSchema>;

export const storedDocumentSchema = z
  .looseObject({ ...revisionKeys, files: pluginFilesSchema.optional() })
  .meta({ id: "StoredDocument", description: "A document's own keys, with its secrets masked, and its revision." });
export type StoredDocument = z.output<typeof storedDocumentSchema>;
