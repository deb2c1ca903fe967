import * as z from "zod";
import { callKeys } from "./call.js";
import { duration, flag, keys, optional, text, word } from "./fields.js";
import { comparison, extraction, extractionKeys, rule, test } from "./rule.js";

const append = z
  .union([
    flag,
    keys({
      request: optional(flag, "Show the command or the request."),
      response: optional(z.union([flag, comparison]), "Show the answer, or only its lines that fit this comparison."),
      stderr: optional(flag, "Show a command's standard error."),
    }),
  ])
  .meta({ id: "append" });

const ruledCallKeys = {
  ...callKeys,
  rules: optional(z.array(rule), "What to do with the answer. All rules run, in order."),
  unreadable: optional(
    word("fail", "miss"),
    "Whether a reply that is not JSON or XML fails the step when a path reads it, or is a miss. Default: fail.",
  ),
};

const actionKeys = {
  description: optional(text, "What this is for."),
  ...ruledCallKeys,
  append: optional(append, "What is added to the job output."),
  repeatable: optional(flag, "Whether the call is safe to make twice. Default: true for GET, HEAD and polls."),
};
export type ActionDefinition = z.output<z.ZodObject<typeof actionKeys>>;

const verify = keys({
  ...actionKeys,
  every: optional(duration, "The wait between polls. Default: 2s."),
  timeout: optional(duration, "The step fails if no rule has completed it by then. Default: never."),
  retries: optional(text, "How many failed polls in a row are tolerated. Default: 10."),
});

const watchKeys = {
  ...actionKeys,
  every: optional(duration, "The interval while the step's own call is under way. Default: 2s."),
};

const output = keys({
  ...watchKeys,
  preRequest: optional(keys(actionKeys), "A call to make first, to get the log's address or a token."),
  from: optional(extraction, "The part of the answer that is the log. Default: body."),
});

const abort = keys({
  ...actionKeys,
  after: optional(word("terminate", "continue"), "Whether the job ends or goes on afterwards. Default: terminate."),
});

const outerStepKeys = { if: optional(test, "The step runs only if this holds."), ...actionKeys };

/** `pre` and `post`. */
export const outerStep = keys(outerStepKeys).meta({ id: "outerStep" });

const stepKeys = {
  name: optional(text.min(1), "What the step is called in results and reasons."),
  ...outerStepKeys,
  verify: optional(verify, "Polls until a rule says complete or fail."),
  capture: optional(keys(watchKeys), "Updates runtime parameters while the step runs."),
  output: optional(output, "Adds the remote log to the job output while the step runs."),
  abort: optional(abort, "Runs when someone aborts the job during this step."),
};

export const step = keys(stepKeys).meta({ id: "step" });
export type StepDefinition = z.output<typeof step>;

const surroundings = {
  pre: optional(flag, "Run the plug-in's `pre` step first."),
  post: optional(flag, "Run the plug-in's `post` step afterwards."),
};

export const load = keys({
  ...ruledCallKeys,
  ...surroundings,
  values: optional(
    z.union([text, keys({ when: optional(test, "Take only lines or elements that fit."), ...extractionKeys })]),
    "The selector whose hits are the choices. Default: line.",
  ),
});
export type LoadDefinition = z.output<typeof load>;

export const connectionTest = keys({
  ...actionKeys,
  ...surroundings,
  steps: optional(z.array(step).min(1), "Several steps, in place of one call."),
});
export type ConnectionTestDefinition = z.output<typeof connectionTest>;
