import type { ActionDefinition, StepDefinition } from "../../../definitions/index.js";
import { errorsOf } from "../../plugin/check.js";
import { compact, unless, withComment } from "../../plugin/data.js";
import { writePart } from "../../plugin/write.js";
import { readsPath } from "../rules/paths.js";
import { translateRules } from "../rules/rules.js";
import type { Fields } from "../source/fields.js";
import { translateAppend } from "./append.js";
import { dropPlaceholder, isPlaceholder, translateCall } from "./call.js";
import { type Position, translateConditions } from "./conditions.js";
import { translateNumber } from "./numbers.js";
import type { Operation } from "./operation.js";
import { type Variant, variantsOf } from "./variants.js";

/** There are several only if a sub-step has a condition. */
export function translateStep(operation: Operation, position: Position): [Variant, ...Variant[]] {
  const { source, main, subSteps } = operation;
  const subStep = <T>(call: Fields | undefined, translate: (call: Fields) => T): T | undefined =>
    call && translate(call);
  const condition = main && translateConditions(main, position);
  const step: StepDefinition = compact({
    description: main?.setting("desc") || undefined,
    if: condition,
    ...ownAction(source, main, subSteps.get("verify")),
    verify: subStep(subSteps.get("verify"), translateVerify),
    capture: subStep(subSteps.get("capture"), translateSubStep),
    output: subStep(subSteps.get("output"), translateSubStep),
    abort: subStep(subSteps.get("abort"), translateSubStep),
  });
  const variants = variantsOf(step, operation, main === undefined || isPlaceholder(main));
  const steps = variants.map((variant) => variant.step);
  if (source.obstacles.length === 0) for (const error of errorsOf({ steps })) source.refuse(undefined, error);
  const [obstacle] = source.obstacles;
  if (obstacle === undefined) return variants;

  // The whole step gives way: to start work that cannot be followed or judged would be worse than not to start it.
  source.warn(undefined, "it cannot be translated, so a job that reaches it fails", "Finish it in the plug-in's file.");
  const message = `This step could not be imported: ${obstacle.replaceAll("{{", "{ {")}`;
  const draft =
    Object.keys(step).length > 0 ? `\nWithout that, it would be:\n${writePart(step).replace(/^/gm, "  ")}` : "";
  const standIn = compact({ if: condition, ...failingStep(message) });
  return [
    { step: withComment(`To be finished by hand: ${source.obstacles.join("; ")}.${draft}`, standIn), without: [] },
  ];
}

/** `exit 1` is the same in every shell. */
export function failingStep(message: string): ActionDefinition {
  return { command: "exit 1", rules: [{ then: "fail", message }] };
}

function ownAction(source: Fields, main: Fields | undefined, verify: Fields | undefined): ActionDefinition {
  if (main && !isPlaceholder(main)) return translateAction(main, false);
  if (main) dropPlaceholder(main);
  if (verify) {
    source.warn(undefined, "it has no call of its own, so its first poll takes that place");
    return translateAction(verify, true);
  }
  if (source.obstacles.length === 0) source.warn(undefined, 'it has no call of its own, so it runs "exit 0"');
  return source.obstacles.length === 0 ? { command: "exit 0" } : {};
}

function translateAction(source: Fields, polls: boolean): ActionDefinition {
  const call = translateCall(source);
  if (call.command === undefined && call.rest === undefined) return {};
  const rules = translateRules(source, { isRest: call.rest !== undefined, polls });
  // An exported rule finds nothing in a reply of another kind than it expects.
  const unreadable = rules.some(readsPath) ? "miss" : undefined;
  return compact({ ...call, append: translateAppend(source), unreadable, rules });
}

function translateSubStep(source: Fields): ActionDefinition {
  return compact({ description: source.setting("desc") || undefined, ...translateAction(source, false) });
}

function translateVerify(source: Fields): StepDefinition["verify"] {
  const timeout = source.flag("enableCompletionCreteria")
    ? translateNumber(source, "retryCountMinutes", "m")
    : undefined;
  const action = translateAction(source, true);
  if (source.obstacles.length === 0 && !action.rules?.some(({ then }) => then === "complete")) {
    const end = timeout === undefined ? "a failure or an abort" : "a failure, an abort or its time limit";
    source.warn(
      "extractInfo",
      `no rule completes its wait, so only ${end} ends it`,
      'Add a rule with "then: complete".',
    );
  }
  return compact({
    description: source.setting("desc") || undefined,
    every: unless("2s", translateNumber(source, "interval", "s")),
    timeout,
    retries: unless("10", source.flag("enableStopFailure") ? translateNumber(source, "retryCount") : "0"),
    ...action,
  });
}
