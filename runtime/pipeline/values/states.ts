import type { FieldState } from "../../definitions/index.js";
import type { Values } from "../job.js";
import type { Plugin } from "../plugin.js";
import { own } from "../scope.js";

/** Each attribute's state once the dependency rules have seen `values`. Of two rules that hold, the later wins. */
export function fieldStates(plugin: Plugin, values: Values): Map<string, FieldState> {
  const states = new Map(Array.from(plugin.attributes, ([name, { state }]) => [name, state]));
  for (const { when, set } of plugin.dependencies) {
    const holds = when.every(
      ({ name, values: wanted, equals }) => wanted.includes(String(own(values, name) ?? "")) === equals,
    );
    if (holds) for (const [name, state] of set) states.set(name, state);
  }
  return states;
}

/** The attributes whose values decide the state of `name`. */
export function decidersOf(name: string, { dependencies }: Plugin): string[] {
  const rules = dependencies.filter(({ set }) => set.has(name));
  return [...new Set(rules.flatMap(({ when }) => when.map((condition) => condition.name)))];
}
