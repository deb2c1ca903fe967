// What an author does with a plug-in that is not stored: try it, run its tests, look into its WSDL.
import * as z from "zod";
import { problemSchema } from "./common.js";
import { pluginFilesSchema } from "./documents.js";
import { valuesSchema } from "./runs.js";
import { trialSchema } from "./trials.js";

const texts = z.record(z.string(), z.string());

export const draftSchema = z
  .strictObject({ text: z.string().describe("The plug-in's YAML."), files: pluginFilesSchema.optional() })
  .meta({ id: "Draft" });
export type Draft = z.output<typeof draftSchema>;

const positionSchema = z.object({ line: z.int(), column: z.int() }).describe("A place in the draft's text, from 1.");
export type DraftPosition = z.output<typeof positionSchema>;

export const tryRequestSchema = z.strictObject({
  draft: draftSchema,
  connection: z.string().optional().describe("A stored connection."),
  connectionValues: valuesSchema.optional().describe("In place of a stored connection. They are not kept."),
  with: valuesSchema.optional(),
  step: z.string().optional().describe("Run only this step, whatever its `if` says."),
  parameters: texts.optional().describe("With `step`: the runtime parameters that earlier steps would have kept."),
  pre: z.boolean().optional().describe("With `step`: run the plug-in's `pre` step first."),
  load: z.string().optional().describe("Run the load operation of this attribute, in place of the job."),
  connectionTest: z.boolean().optional().describe("Run the connection test, in place of the job."),
  record: z.string().optional().describe("Record the run as a test for this test file, which need not exist yet."),
});
export type TryRequest = z.output<typeof tryRequestSchema>;

const headers = z.array(z.tuple([z.string(), z.string()]));
const shownText = z.object({ text: z.string(), cut: z.boolean().describe("Only its start is here.") });

export const tryEventSchema = z
  .discriminatedUnion("type", [
    z.object({ type: z.literal("started"), id: z.string() }),
    z.object({ type: z.literal("step-started"), step: z.string() }),
    z.object({
      type: z.literal("call"),
      call: z.int().describe("Counts from 1."),
      step: z.string(),
      slot: z.enum(["main", "verify", "capture", "preRequest", "output", "abort"]),
      at: positionSchema,
      kind: z.enum(["command", "rest", "soap"]),
      line: z.string().describe("The method and URL, or the script with its values filled in."),
      headers,
      body: shownText.optional(),
    }),
    z.object({
      type: z.literal("reply"),
      call: z.int(),
      ms: z.number(),
      code: z.int().optional().describe("The HTTP status or the exit code."),
      error: z.string().optional().describe("Why no answer came."),
      headers,
      body: shownText.optional().describe("Or standard output. Left out if it may hold a secret that is not known."),
      stderr: shownText.optional(),
      matched: z
        .array(
          positionSchema.extend({
            unfound: z.array(z.string()).optional().describe("The names that its `keep` found nothing for."),
          }),
        )
        .describe("The rules whose `when` held."),
      parameters: texts.describe("All runtime parameters, after the rules."),
    }),
    z.object({ type: z.literal("waiting"), step: z.string(), ms: z.number(), why: z.string() }),
    z.object({ type: z.literal("output"), text: z.string() }),
    z.object({
      type: z.literal("step-ended"),
      step: z.string(),
      status: z.enum(["ok", "failed", "skipped", "aborted"]),
      reason: z.string(),
    }),
    z.object({
      type: z.literal("ended"),
      result: trialSchema,
      values: z.array(z.string()).optional().describe("The choices that a load operation found."),
    }),
    z.object({
      type: z.literal("recorded").describe("With `record`, it follows `ended`."),
      test: z
        .object({
          yaml: z.string().describe("One item for the test file's `tests`, as a map that starts at the left margin."),
          replays: z.boolean().describe("Whether it passes."),
        })
        .optional(),
      unrecorded: z.string().optional().describe("Why there is no test."),
    }),
  ])
  .meta({ id: "TryEvent" });
export type TryEvent = z.output<typeof tryEventSchema>;

export const testRequestSchema = z.strictObject({ draft: draftSchema });

const tally = z.object({ reached: z.int(), total: z.int() });

const differenceSchema = z
  .object({
    headline: z.string(),
    rows: z.array(
      z.object({
        label: z.string(),
        expected: z.string().optional(),
        actual: z.string().optional(),
        same: z.boolean(),
      }),
    ),
    more: z.int().describe("How many rows are left out."),
    line: z.int().optional().describe("In the test file."),
    at: positionSchema.optional(),
    ending: z.string().optional(),
  })
  .describe("The parts of `failure`. A side that has nothing is left out.");

export const testReportSchema = z
  .object({
    tests: z.array(
      z.object({
        file: z.string(),
        line: z.int(),
        name: z.string(),
        ms: z.number(),
        failure: z.string().optional().describe("What was expected, and what came. Left out if it passed."),
        difference: differenceSchema.optional(),
      }),
    ),
    problems: z.array(problemSchema).describe("What is wrong in the test files."),
    coverage: z.object({
      steps: tally,
      rules: tally,
      missed: z.array(z.object({ what: z.string(), at: positionSchema })),
    }),
  })
  .meta({ id: "TestReport" });
export type TestReport = z.output<typeof testReportSchema>;

export const wsdlRequestSchema = z.strictObject({
  wsdl: z.string().describe("A URL, or a path among `files`."),
  files: pluginFilesSchema.optional(),
});
export type WsdlRequest = z.output<typeof wsdlRequestSchema>;

export interface WsdlField {
  /** Its key in `args`. */
  readonly name: string;
  readonly type: string;
  readonly required: boolean;
  readonly repeats: boolean;
  readonly options?: readonly string[];
  /** Left out for a simple value, and where a type holds itself. */
  readonly fields?: readonly WsdlField[];
}

const wsdlFieldSchema: z.ZodType<WsdlField> = z
  .lazy(() =>
    z.object({
      name: z.string(),
      type: z.string(),
      required: z.boolean(),
      repeats: z.boolean(),
      options: z.array(z.string()).optional(),
      fields: z.array(wsdlFieldSchema).optional(),
    }),
  )
  .meta({ id: "WsdlField" });

export const wsdlOutlineSchema = z
  .object({
    name: z.string(),
    services: z.array(
      z.object({
        name: z.string(),
        ports: z.array(
          z.object({
            name: z.string(),
            address: z.string(),
            operations: z.array(z.object({ name: z.string(), fields: z.array(wsdlFieldSchema) })),
          }),
        ),
      }),
    ),
  })
  .meta({ id: "WsdlOutline" });
export type WsdlOutline = z.output<typeof wsdlOutlineSchema>;

export const envelopeRequestSchema = wsdlRequestSchema.extend({
  service: z.string().optional(),
  port: z.string().optional(),
  operation: z.string(),
  args: z.record(z.string(), z.unknown()).optional().describe("Templates in them stay. Default: every field, empty."),
  soapHeader: z.string().optional(),
});
export type EnvelopeRequest = z.output<typeof envelopeRequestSchema>;

export const envelopeSchema = z.object({ envelope: z.string().describe("Indented XML, for a call's `envelope`.") });
