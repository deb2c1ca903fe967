// The order of steps, and their names.
import type { ConnectionTestDefinition, PluginDefinition, StepDefinition } from "../../../definitions/index.js";
import { claim, withComment } from "../../plugin/data.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { type Operation, readOperation } from "./operation.js";
import { failingStep, translateStep } from "./step.js";

type Phase = "pre" | "steps" | "post";

const PHASES: Vocabulary<Phase> = { known: { "pre-execute": "pre", execute: "steps", "post-execute": "post" } };

export function translateJob(type: Fields): Pick<PluginDefinition, Phase> {
  const phases = readPhases(type.list("ops"));
  // Our `pre` and `post` are one call each. Where the export has more, those become ordinary steps.
  const [pre, post] = (["pre", "post"] as const).map((phase) => {
    const [only, another] = phases[phase];
    if (only && !another && only.subSteps.size === 0) return phases[phase].pop();
    const loss = phase === "pre" ? "a load button cannot run it" : "it does not run after an abort";
    for (const { source } of phases[phase]) source.warn(undefined, `it becomes an ordinary step, so ${loss}`);
    return undefined;
  });
  const outer = (operation: Operation | undefined, role: "pre" | "post"): StepDefinition | undefined => {
    if (operation) operation.source.subject = `step "${role}"`;
    return operation && translateStep(operation, role === "pre" ? "first" : "post")[0].step;
  };
  const steps = translateSteps([...phases.pre, ...phases.steps, ...phases.post], "step", pre === undefined);
  return {
    pre: outer(pre, "pre"),
    steps: steps.length > 0 ? steps : [stepForNone(type, (pre ?? post) !== undefined)],
    post: outer(post, "post"),
  };
}

export function translateConnectionTest(type: Fields): ConnectionTestDefinition | undefined {
  const operations = Object.values(readPhases(type.list("opsCP"))).flat();
  const steps = translateSteps(operations, "connection test step", true);
  return steps.length === 0 ? undefined : { steps };
}

function readPhases(sources: readonly Fields[]): Record<Phase, Operation[]> {
  const phases: Record<Phase, Operation[]> = { pre: [], steps: [], post: [] };
  for (const source of sources) {
    const phase = source.word("type", PHASES) ?? "steps";
    const operation = readOperation(source);
    if (operation) phases[phase].push(operation);
  }
  return phases;
}

function translateSteps(operations: readonly Operation[], noun: string, startsJob: boolean): StepDefinition[] {
  const taken = new Set(["pre", "post"]);
  const steps = operations.flatMap((operation, index) => {
    const wanted = operation.name || `Step ${index + 1}`;
    const name = claim(wanted, taken);
    operation.source.subject = `${noun} "${name}"`;
    if (operation.name !== "" && name !== wanted)
      operation.source.warn(undefined, `it is renamed, because "${wanted}" is taken`);
    return translateStep(operation, index === 0 && startsJob ? "first" : "later").map(({ step, without }) => ({
      name: without.length === 0 ? name : claim(`${name} without ${without.join(" and ")}`, taken),
      step,
    }));
  });
  return steps.map(({ name, step }, index) => (name === `Step ${index + 1}` ? step : { name, ...step }));
}

/** Our format needs a step. */
function stepForNone(type: Fields, hasOuterSteps: boolean): StepDefinition {
  if (hasOuterSteps) {
    const skipped = { name: "Nothing", if: { not: { previous: "any" } }, command: "exit 0" } as const;
    return withComment("A plug-in needs a step. This one never runs.", skipped);
  }
  type.warn("ops", "the plug-in has no step that does anything, so its jobs fail");
  return { name: "Nothing", ...failingStep("The imported plug-in has no steps") };
}
