import { type Place, Refusal, type StepDefinition } from "../../definitions/index.js";
import { type Test, compileExtraction, compileTest, conditionsOf } from "../../rules/index.js";
import type { Action, Fill, Step, Verify } from "../plugin.js";
import { type StepContext, compileAction, ruleContextOf } from "./action.js";
import { withDefault } from "./compiler.js";

const EVERY = 2000;
const FAILED_POLLS = 10;

export const PREVIOUS_SUCCEEDED: Test = { kind: "previous", result: "succeeded" };

export function compileSteps(definitions: readonly StepDefinition[], place: Place, context: StepContext): Step[] {
  const taken = new Set<string>();
  return definitions.map((definition, index) => {
    const { name = `Step ${index + 1}` } = definition;
    const at = place.at(index, "name");
    if (name === "pre" || name === "post")
      at.error(`"${name}" is the name of the ${name} step`, { fix: "Choose another." });
    if (taken.has(name))
      at.error(`two steps are called "${name}"`, { fix: "Results name steps, so give each its own." });
    taken.add(name);
    return compileStep(definition, name, "step", place.at(index), context);
  });
}

export function compileStep(
  definition: StepDefinition,
  name: string,
  role: Step["role"],
  place: Place,
  context: StepContext,
): Step {
  const { verify, capture, output, abort } = definition;
  const step: Step = {
    name,
    role,
    position: place.position,
    condition: compileCondition(definition.if, role, place.at("if"), context),
    main: compileAction(definition, "main", place, context),
    verify: verify && compileVerify(verify, place.at("verify"), context),
    capture: capture && {
      ...compileAction(capture, "capture", place.at("capture"), context),
      every: compileEvery(capture.every, place.at("capture"), context),
    },
    preRequest:
      output?.preRequest && compileAction(output.preRequest, "preRequest", place.at("output", "preRequest"), context),
    output: output && compileOutput(output, place.at("output"), context),
    abort: abort && {
      ...compileAction(abort, "abort", place.at("abort"), context),
      continues: abort.after === "continue",
    },
  };
  for (const [index, rule] of step.capture?.rules.entries() ?? []) {
    if (rule.then === "fail" || rule.then === "complete") {
      place
        .at("capture", "rules", index, "then")
        .warn("capture never decides a step", { fix: "Move this rule to verify." });
    }
  }
  return step;
}

function compileCondition(
  written: StepDefinition["if"],
  role: Step["role"],
  place: Place,
  context: StepContext,
): Test | undefined {
  const test = written && compileTest(written, place, context.compiler.rulesFor("none"));
  if (role !== "step" || conditionsOf(test).some(({ kind }) => kind === "previous")) return test;
  return test ? { kind: "all", tests: [PREVIOUS_SUCCEEDED, test] } : PREVIOUS_SUCCEEDED;
}

function compileEvery(written: string | undefined, place: Place, { compiler }: StepContext): Fill<number> {
  return withDefault(compiler.duration(written, place.at("every")), EVERY);
}

function compileVerify(definition: NonNullable<StepDefinition["verify"]>, place: Place, context: StepContext): Verify {
  const { compiler } = context;
  const action = compileAction(definition, "verify", place, context);
  if (
    !completes(action) &&
    !place.node.removed &&
    !place
      .at("rules")
      .items()
      .some(({ node }) => node.removed)
  ) {
    place.warn("no rule completes this wait", {
      fix: 'Exit code 0 or status 200 completes nothing. Add a rule with "then: complete".',
    });
  }
  const retries = compiler.parsed(definition.retries, place.at("retries"), (text) => {
    if (!/^\d{1,9}$/.test(text)) throw new Refusal(`"retries" must be a whole number, not "${text}"`);
    return Number(text);
  });
  return {
    ...action,
    every: compileEvery(definition.every, place, context),
    timeout: compiler.duration(definition.timeout, place.at("timeout")),
    retries: withDefault(retries, FAILED_POLLS),
  };
}

function completes({ rules }: Action): boolean {
  return rules.some((rule) => rule.then === "complete");
}

function compileOutput(
  definition: NonNullable<StepDefinition["output"]>,
  place: Place,
  context: StepContext,
): Step["output"] {
  const from = compileExtraction(definition.from ?? "body", place.at("from"), ruleContextOf(definition, context));
  return {
    ...compileAction(definition, "output", place, context, { alsoReads: from && [from.selector] }),
    every: compileEvery(definition.every, place, context),
    from,
  };
}
