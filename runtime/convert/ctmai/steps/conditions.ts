import type { PastResult, TestDefinition } from "../../../definitions/index.js";
import { errorsOf } from "../../plugin/check.js";
import { allOf } from "../../plugin/tests.js";
import { translateComparison } from "../rules/comparison.js";
import type { Fields, Vocabulary } from "../source/fields.js";

/** Nothing can have failed before the `first` step. */
export type Position = "first" | "later" | "post";

const SUBJECTS: Vocabulary<"previous" | "lastRun" | "attribute" | "env" | "var"> = {
  known: { previousSteps: "previous", valueOfParam: "attribute", envVar: "env" },
  likely: {
    ctmVar: "var",
    ctmVariable: "var",
    controlMVar: "var",
    controlMVariable: "var",
    lastRun: "lastRun",
    previousRun: "lastRun",
    previousJob: "lastRun",
    previousExecution: "lastRun",
    previousJobExecution: "lastRun",
  },
};

const RESULTS: Vocabulary<PastResult> = { known: { succeeded: "succeeded", failed: "failed", any: "any" } };

/** A condition that cannot be translated is an obstacle, and is left out of the result. */
export function translateConditions(step: Fields, position: Position): TestDefinition {
  const tests = step.list("ConditionSteps").map(checkedCondition);
  // Without a word on earlier steps, an exported step also runs after a failure. Ours would not.
  const { previous = "any", ...others } = allOf(...tests);
  const implied = { first: ["any", "succeeded"], later: ["succeeded"], post: ["any"] }[position];
  const namesPreviousTwice = others.all?.some((test) => "previous" in test);
  return implied.includes(previous) && !namesPreviousTwice ? others : { previous, ...others };
}

/** A sub-step follows its step, so that alone asks about the earlier ones. */
export function translateSubStepConditions(call: Fields): TestDefinition {
  const tests = call.list("ConditionSteps").map((source) => {
    if (source.setting("stepConditionOption") !== "previousSteps") return checkedCondition(source);
    source.ignore();
    if (!["", "any", "succeeded"].includes(source.setting("stepConditionValue")))
      source.warn("stepConditionValue", "a sub-step runs with its step, whatever it asks of previous steps");
    return {};
  });
  return allOf(...tests);
}

function checkedCondition(source: Fields): TestDefinition {
  const test = translateCondition(source);
  source.ignore(["uid", "stepConditionParam", "stepConditionOperator", "stepConditionValue"]);
  const isChecked = source.obstacles.length === 0 && Object.keys(test).length > 0;
  for (const error of isChecked ? errorsOf({ pre: { if: test, command: "exit 0" } }) : [])
    source.refuse(undefined, error);
  return source.obstacles.length === 0 ? test : {};
}

function translateCondition(source: Fields): TestDefinition {
  const subject = source.word("stepConditionOption", SUBJECTS);
  if (subject === undefined) {
    if (source.obstacles.length === 0) source.warn(undefined, "a condition that tests nothing is left out");
    return {};
  }
  if (subject === "previous" || subject === "lastRun")
    return { [subject]: source.word("stepConditionValue", RESULTS) ?? "any" };

  const name = source.setting("stepConditionParam").replace(/^\{\{(.*)\}\}$/, "$1");
  if (name === "") source.refuse("stepConditionParam", "a condition names no value to test");
  const selector =
    subject === "attribute"
      ? source.template("stepConditionParam", `{{${name}}}`)
      : `{{${subject}.${name.replace(/^%%/, "")}}}`;
  const comparison = translateComparison(source, { operator: "stepConditionOperator", value: "stepConditionValue" });
  if (comparison === undefined && source.obstacles.length === 0)
    source.refuse("stepConditionOperator", "a condition has no comparison");
  return { [selector]: comparison };
}
