import type { Surroundings } from "../context.js";
import type { Value } from "../value.js";

/** One place in a function's list of arguments. */
export interface Parameter<T> {
  readonly name: string;
  /** Throws a Refusal if the value does not fit. */
  readonly read: (value: Value, surroundings: Surroundings) => T;
  /** Stands in for an omitted argument. A parameter without one is required. */
  readonly fallback?: (surroundings: Surroundings) => T;
  /** Free text, in which a comma or a bracket would otherwise end the argument. */
  readonly needsQuotes?: boolean;
}

/** An `@` or `%%` function. `Args` holds what its parameters read, in their order. */
export interface Builtin<Args extends readonly unknown[] = readonly unknown[]> {
  /** With its sign, as in `@DateAdd`. */
  readonly name: string;
  readonly parameters: { readonly [I in keyof Args]: Parameter<Args[I]> };
  apply(args: Args, surroundings: Surroundings): Value;
  /** Refuses literal arguments that fit one by one but not together. The others are undefined. */
  checkLiterals?(args: Partial<Args>): void;
}

/** Infers the types of a function's arguments from its parameters. */
export function builtin<Args extends readonly unknown[] | []>(definition: Builtin<Args>): Builtin {
  return definition;
}

export function optional<T, const F>(parameter: Parameter<T>, fallback: F): Parameter<T | F> {
  return { ...parameter, fallback: () => fallback };
}

/** A sentence that shows how to call a function, with its optional arguments in square brackets. */
export function usageOf({ name, parameters }: Builtin): string {
  const places = parameters.map((parameter) => (parameter.fallback ? `[${parameter.name}]` : parameter.name));
  return name.startsWith("@") ? `Write ${name}(${places.join(", ")}).` : `Write ${name} ${places.join(" ")}.`;
}
