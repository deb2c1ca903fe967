// A plug-in's tests. Unlike elsewhere, a key with no value is an error: it would be a check that checks nothing.
import * as z from "zod";
import { count, duration, flag, oneOrMany, optional, text, textMap, textOrEmpty, word } from "./fields.js";
import { operators } from "./rule.js";

/** A comparison. A list of texts means one of them, and a list of maps all of them. */
const expectation = z.union([text, operators, z.array(z.union([text, operators])).min(1)]).meta({ id: "expectation" });
export type ExpectationDefinition = z.output<typeof expectation>;

const expectations = z.record(z.string(), expectation);

const reply = z.strictObject({
  status: optional(count(100), "The HTTP status. Default: 200."),
  headers: optional(z.record(z.string(), oneOrMany(text)), "The response's headers."),
  json: optional(z.unknown(), "A JSON body."),
  text: optional(text, "A body as it is."),
  soap: optional(text, "XML to answer inside a SOAP envelope."),
  fault: optional(text, "The text of a SOAP fault to answer with."),
  exit: optional(count(), "A command's exit code. Default: 0."),
  stdout: optional(text, "What a command prints."),
  stderr: optional(text, "What a command prints on standard error."),
  error: optional(text.min(1), "The call gets no answer, for this cause, such as: connection refused."),
  delivery: optional(word("unsent", "unknown", "final"), "With `error`, whether the call arrived. Default: by the cause."),
  delay: optional(duration, "The virtual time that the answer takes. Past the call's time-out, it times out."),
});
export type ReplyDefinition = z.output<typeof reply>;

const callKeys = {
  request: optional(expectation, "A method and a URL, such as: GET https://api.test/jobs/7."),
  headers: optional(expectations, "Headers that the request must have."),
  json: optional(z.unknown(), "The request's whole JSON body."),
  body: optional(expectation, "The request's body as text."),
  fields: optional(expectations, "Fields of a form or multipart body, or JSONPaths and XPaths into the body."),
  command: optional(expectation, "The script, as it reads with its values filled in."),
  env: optional(expectations, "Environment variables that the command must get."),
  reply: optional(reply, "The answer. Default: status 200 or exit code 0, and no text."),
  times: optional(count(1), "How often this comes in a row. Default: 1."),
};
export type CallDefinition = z.output<z.ZodObject<typeof callKeys>>;

const call = z.strictObject({
  ...callKeys,
  repeat: optional(z.array(z.strictObject(callKeys)).min(1), "Calls that come `times` times in turn."),
});

const values = z.record(z.string(), oneOrMany(textOrEmpty));

const settingKeys = {
  connection: optional(values, "Connection attributes."),
  with: optional(values, "Job attributes."),
  env: optional(textMap, "The only environment that there is."),
  variables: optional(textMap, "For {{var.NAME}} and ${NAME}."),
  now: optional(z.string(), "When the job starts, in ISO 8601. Default: 2025-01-01T00:00:00Z."),
  zone: optional(z.string(), "An IANA time zone. Default: UTC."),
  locale: optional(z.string(), "Of date formats. Default: en-US."),
  id: optional(text, "{{run.id}}. Default: test."),
  lastRun: optional(word("succeeded", "failed"), "How the job's last run ended."),
};
export type TestSettings = z.output<z.ZodObject<typeof settingKeys>>;

const outcome = z.strictObject({
  status: optional(word("ok", "failed", "aborted"), "How the job ends."),
  reason: optional(expectation, "Why it ends so."),
  parameters: optional(expectations, "Runtime parameters at the end."),
  steps: optional(z.record(z.string(), word("ok", "failed", "skipped", "aborted")), "How these steps end."),
  output: optional(expectation, "The job output."),
  elapsed: optional(duration, "The virtual time that the job takes."),
  files: optional(expectations, "The text of saved files, by their names."),
  values: optional(z.array(text), "All the choices that a load operation gives."),
  refused: optional(expectation, "The values are bad input, with this message, and nothing runs."),
});
export type OutcomeDefinition = z.output<typeof outcome>;

export const testCaseSchema = z.strictObject({
  name: text.min(1).describe("What the test shows."),
  ...settingKeys,
  load: optional(text, "Run this lookup's load operation, not the job."),
  connectionTest: optional(flag, "Run the connection test, not the job."),
  abortAfter: optional(oneOrMany(duration), "Abort the job after this much virtual time; with a list, several times."),
  calls: optional(z.preprocess((value) => value ?? [], z.array(call)), "Every call that is made, in order."),
  expect: optional(outcome, "What comes of it. Default: status ok."),
});
export type TestCaseDefinition = z.output<typeof testCaseSchema>;

export const testFileSchema = z.strictObject({
  $schema: optional(z.string(), "For editors."),
  plugin: optional(text, "The plug-in, relative to this file. Default: the one in this folder."),
  ...settingKeys,
  tests: z.array(testCaseSchema).min(1).describe("The tests. Each also has the settings above, unless it sets its own."),
});

/** The JSON Schema of a test file, for editors. */
export function testJsonSchema(): object {
  return { title: "Jobwright plug-in tests", ...z.toJSONSchema(testFileSchema, { target: "draft-7" }) };
}

export const TEST_FILE = /\.test\.(ya?ml|json)$/i;

export function isTestFile(path: string): boolean {
  return TEST_FILE.test(path);
}
