import type { ExtractionDefinition, RuleDefinition, TestDefinition } from "../../../runtime/definitions/index.js";
import type { ReplyNode } from "./reply-node.js";

export type Span = readonly [start: number, end: number];
export type Extraction = Exclude<ExtractionDefinition, string>;

/** What a rule matches in the reply. */
export interface Marks {
  readonly count: number;
  readonly spans?: readonly Span[];
  readonly hasNode?: (node: ReplyNode) => boolean;
  /** By their place in the reply's list of them. */
  readonly headers?: readonly number[];
}

export interface Keeping {
  readonly extraction: Extraction;
  readonly when?: TestDefinition;
  /** What the engine kept. */
  readonly value: string;
  readonly marks: Marks;
  /** Why it may not hold for another run. */
  readonly caveat?: string;
}

/** The rules that the engine has confirmed for a value that was picked. */
export interface Choice {
  readonly text: string;
  /** Words to name its parameter by, the nearest first. */
  readonly words: readonly string[];
  readonly one?: Keeping;
  readonly every?: Keeping;
  /** Holds when the value is this one. */
  readonly test?: { readonly when: TestDefinition; readonly marks: Marks };
  /** Why there is no rule. */
  readonly obstacle?: string;
}

export function keepRule(
  { extraction, when }: Pick<Keeping, "extraction" | "when">,
  { name = "value", all = false, secret = false } = {},
): RuleDefinition {
  const long = { ...extraction, ...(all && { all }), ...(secret && { secret }) };
  return { ...(when && { when }), keep: { [name]: Object.keys(long).length === 1 ? long.from : long } };
}
