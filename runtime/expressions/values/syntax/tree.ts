import { DEFAULT_LIMITS, Refusal } from "../../../definitions/index.js";
import type { Builtin } from "../functions/builtin.js";

/** A text is a list of parts. A string is plain text. */
export type Part = string | Expression;

export type Expression = Reference | Call;

export interface Reference {
  /** `${name}`, `@@DTname` or `%%NAME`. */
  readonly kind: "braced" | "date-parameter" | "percent";
  readonly name: string;
  /** In `%%A%%B%%C`, the names after `A`. The value of each completes the name before it. */
  readonly suffixes?: readonly string[];
  /** As written, which is also what stays if there is no such variable. */
  readonly source: string;
}

export interface Call {
  readonly kind: "call";
  readonly builtin: Builtin;
  /** An omitted argument is undefined. */
  readonly args: readonly (Argument | undefined)[];
  readonly source: string;
}

export interface Argument {
  readonly parts: readonly Part[];
  /** As written, but without its quotes. */
  readonly source: string;
  readonly quoted?: boolean;
}

/** Removes the spaces that `parts` end in. */
export function trimEnd(parts: Part[]): void {
  const last = parts.at(-1);
  if (typeof last !== "string") return;
  parts.pop();
  if (last.trimEnd() !== "") parts.push(last.trimEnd());
}

/** Makes a Refusal from `work` point at what the author wrote, which a computed value may not resemble. */
export function pointingAt<T>({ source }: { readonly source: string }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new Refusal(error.message, { fix: error.fix, culprit: source }) : error;
  }
}

export function nestedTooDeeply(culprit: string): Refusal {
  return new Refusal(`expressions are nested more than ${DEFAULT_LIMITS.nesting} deep`, {
    culprit,
    fix: "Use fewer levels.",
  });
}
