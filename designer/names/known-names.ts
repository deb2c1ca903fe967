import { RUN_NAMES } from "../../runtime/pipeline/index.js";
import { at, isOn, keysOf, listOf } from "../draft/data.js";
import type { Data, Path } from "../text/index.js";
import { keptByAction, keptByLogin, keptByRule, keptByStep, parametersOf } from "./parameters.js";

export interface KnownName {
  readonly name: string;
  readonly kind: "connection" | "job" | "parameter" | "run";
  readonly label?: string;
}

const RUN_LABELS: Record<(typeof RUN_NAMES)[number], string> = {
  id: "The run's id",
  checkpoint: "The checkpoint to restart from",
  scheduledFor: "When the run was due",
  callId: "An id that every repeat of this call shares",
  date: "The run's business date",
  cycle: "An id that the runs of one cycle share",
};

/** What `{{` can offer in the field at `path`. Of the parameters, only those that can have been kept by then. */
export function namesAt(plugin: Data | undefined, path: Path): KnownName[] {
  const known = new Map<string, KnownName>();
  const add = (name: string, kind: KnownName["kind"], label: Data | undefined): void => {
    if (name && !known.has(name)) known.set(name, { name, kind, ...(typeof label === "string" && label && { label }) });
  };
  for (const [section, kind] of [
    ["attributes", "job"],
    ["connection", "connection"],
  ] as const) {
    // An attribute's value cannot be made from itself.
    const own = path[0] === section && path[2] !== "load" ? path[1] : undefined;
    for (const name of keysOf(at(plugin, section)))
      if (name !== own) add(name, kind, at(plugin, section, name, "label"));
  }
  for (const name of parametersAt(plugin, path)) add(name, "parameter", at(plugin, "show", name));
  for (const name of RUN_NAMES) add(`run.${name}`, "run", RUN_LABELS[name]);
  return [...known.values()];
}

function parametersAt(plugin: Data | undefined, path: Path): string[] {
  const [section, , setting] = path;
  const pre = at(plugin, "pre");
  const afterPre = (owner: Data | undefined): readonly string[] =>
    isOn(at(owner, "pre")) ? keptByStep(plugin, pre) : [];
  if (section === "pre") return inStep(plugin, pre, path.slice(1));
  if (section === "steps") return [...keptByStep(plugin, pre), ...inSteps(plugin, at(plugin, "steps"), path.slice(1))];
  if (section === "connectionTest") {
    const test = at(plugin, section);
    const own =
      path[1] === "steps" ? inSteps(plugin, at(test, "steps"), path.slice(2)) : inAction(plugin, test, path.slice(1));
    return [...afterPre(test), ...own];
  }
  if (section !== "attributes" && section !== "connection") return parametersOf(plugin);
  if (setting !== "load") return setting === "default" ? [] : parametersOf(plugin);
  const load = at(plugin, ...path.slice(0, 3));
  return [...afterPre(load), ...inAction(plugin, load, path.slice(3))];
}

function inSteps(plugin: Data | undefined, steps: Data | undefined, [index = 0, ...path]: Path): string[] {
  const earlier = listOf(steps).slice(0, Number(index));
  return [...earlier.flatMap((step) => keptByStep(plugin, step)), ...inStep(plugin, at(steps, index), path)];
}

function inStep(plugin: Data | undefined, step: Data | undefined, path: Path): string[] {
  const [key, ...rest] = path;
  const keptBy = (...sub: Path): string[] => keptByAction(plugin, at(step, ...sub));
  // These take turns, so each sees what all of them kept in an earlier round.
  const whileRunning = (): string[] =>
    [[], ["verify"], ["capture"], ["output", "preRequest"], ["output"]].flatMap((sub) => keptBy(...sub));
  if (key === "verify" || key === "capture") return whileRunning();
  if (key === "output") return [...whileRunning(), ...keptBy("abort")];
  if (key === "abort") return [...whileRunning(), ...inAction(plugin, at(step, key), rest)];
  return key === "if" ? [] : inAction(plugin, step, path);
}

function inAction(plugin: Data | undefined, action: Data | undefined, path: Path): string[] {
  const [key, index = 0, ...rest] = path;
  if (key === "values") return keptByAction(plugin, action);
  const token = key === "soap" || (key === "rest" && index === "auth") ? [] : keptByLogin(plugin, action);
  if (key !== "rules") return token;
  const rules = listOf(at(action, "rules"));
  return [...token, ...rules.slice(0, Number(index)).flatMap(keptByRule), ...inRule(rules[Number(index)], rest)];
}

/** A rule tests, keeps in the order written, saves, and then prints. */
function inRule(rule: Data | undefined, [key, name]: Path): string[] {
  const kept = keysOf(at(rule, "keep"));
  if (key === "keep") return kept.slice(0, kept.includes(String(name)) ? kept.indexOf(String(name)) : undefined);
  if (key === "save") return kept;
  return key === "message" || key === "print" ? keptByRule(rule) : [];
}
