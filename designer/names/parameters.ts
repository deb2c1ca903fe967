// Which runtime parameters each part of a plug-in keeps.
import { isMap } from "../../runtime/definitions/index.js";
import { at, keysOf, listOf, textsOf } from "../draft/data.js";
import type { Data } from "../text/index.js";

export function parametersOf(plugin: Data | undefined): string[] {
  const loads = keysOf(at(plugin, "attributes")).map((name) => at(plugin, "attributes", name, "load"));
  const test = at(plugin, "connectionTest");
  const steps = [
    at(plugin, "pre"),
    ...listOf(at(plugin, "steps")),
    at(plugin, "post"),
    test,
    ...listOf(at(test, "steps")),
    ...loads,
  ];
  const tokens = keysOf(at(plugin, "presets")).flatMap((name) => textsOf(at(plugin, "presets", name, "auth", "keep")));
  return [...new Set([...steps.flatMap((step) => keptByStep(plugin, step)), ...tokens])].filter(Boolean);
}

const ACTIONS = [[], ["verify"], ["capture"], ["output", "preRequest"], ["output"], ["abort"]];

/** Every field asks on every keystroke, and the steps that did not change are the same objects. */
const known = new WeakMap<object, { presets: Data | undefined; names: readonly string[] }>();

export function keptByStep(plugin: Data | undefined, step: Data | undefined): readonly string[] {
  if (!isMap(step)) return [];
  const [presets, earlier] = [at(plugin, "presets"), known.get(step)];
  if (earlier && earlier.presets === presets) return earlier.names;
  const names = [...new Set(ACTIONS.flatMap((path) => keptByAction(plugin, at(step, ...path))))];
  known.set(step, { presets, names });
  return names;
}

/** An action is one call with its rules. */
export function keptByAction(plugin: Data | undefined, action: Data | undefined): string[] {
  return isMap(action) ? [...keptByLogin(plugin, action), ...listOf(action.rules).flatMap(keptByRule)] : [];
}

export function keptByLogin(plugin: Data | undefined, action: Data | undefined): string[] {
  const [preset] = textsOf(at(action, "rest", "preset"));
  const inherited = preset === undefined ? undefined : at(plugin, "presets", preset, "auth");
  return textsOf(at(at(action, "rest", "auth") ?? at(action, "soap", "auth") ?? inherited, "keep"));
}

export function keptByRule(rule: Data | undefined): string[] {
  return [...keysOf(at(rule, "keep")), ...textsOf(at(rule, "save", "keep"))];
}
