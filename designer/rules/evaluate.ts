// What a rule does with a reply. The engine itself gives the answer.
import {
  DEFAULT_LIMITS,
  Refusal,
  type RuleDefinition,
  checkDocument,
  readDocument,
  ruleSchema,
} from "../../runtime/definitions/index.js";
import { type Scope, constantText, parseTemplate } from "../../runtime/expressions/index.js";
import { type Keep, Reading, type Rule, type RuleContext, applyRules, compileRule } from "../../runtime/rules/index.js";
import type { Data } from "../text/index.js";

export interface Question {
  /** A selector, or the long form of a `keep`. */
  readonly extraction: Data;
  readonly when?: Data;
  /** Every hit, and not just one. */
  readonly all?: boolean;
  /** The reply's body. */
  readonly text: string;
}

/** A hit, such as a line or the value at a path, and the part of it that is taken. */
export interface Taken {
  readonly hit: string;
  readonly from: number;
  readonly to: number;
}

export interface Answer {
  /** What the parameter would hold. Undefined for a miss. */
  readonly value?: string;
  readonly taken: readonly Taken[];
  /** Why there is no answer. */
  readonly fault?: string;
}

export type Headers = readonly (readonly [string, string])[];

export interface Outcome {
  readonly matched: boolean;
  readonly kept?: string;
}

const NO_VALUES: Scope = {
  pastes: false,
  lookup({ source }) {
    throw new Refusal(`${source} gets its value only when the job runs`);
  },
};

/** What a selector and its cut take from a text. */
export function evaluate({ extraction, when, all = false, text }: Question): Answer {
  const rule = compile(
    { ...(when !== undefined && { when }), keep: { value: extraction } },
    (written, place) => place.attempt(() => parseTemplate(written)) ?? [],
  );
  if (typeof rule === "string") return { taken: [], fault: rule };
  const reading = readingOf(text);
  const keeps = rule.keeps.map((keep) => ({ ...keep, all }));
  const outcome = apply({ ...rule, keeps }, reading);
  if (outcome instanceof Refusal) return { taken: [], fault: outcome.message };
  // A run of its own, since a hit that has passed through a cut is no longer JSON.
  const taken: Taken[] = [];
  apply({ ...rule, keeps: keeps.map((keep) => noting(keep, taken)) }, reading);
  return { value: outcome.kept, taken: all ? taken : taken.slice(-1) };
}

/** For a rule made from a reply's text. It gives undefined if that is wrong, cannot be applied, or holds a template. */
export function runnerOf(definition: RuleDefinition): (reading: Reading) => Outcome | undefined {
  const rule = compile(definition, (text, place) => {
    if (!isInert(text)) place.error("text from a reply would be read as a template");
    return [text];
  });
  return (reading) => {
    const outcome = typeof rule === "string" ? undefined : apply(rule, reading);
    return outcome instanceof Refusal ? undefined : outcome;
  };
}

/** The rule, or its first fault. */
function compile(rule: Data | RuleDefinition, template: RuleContext["template"]): Rule | string {
  // YAML refuses some characters that JSON leaves as they are.
  const json = JSON.stringify(rule).replace(/[\x7f-\uffff]/g, escapeUnit);
  const { source, document } = readDocument(json, "rule", { file: "rule.json" });
  const definition = document && checkDocument(document, ruleSchema, "the rule");
  const compiled = definition && compileRule(definition, "rule", document, { reply: "http", template });
  return source.problems.find(({ severity }) => severity === "error")?.message ?? compiled ?? "this is no rule";
}

function apply(rule: Rule, reading: Reading): Outcome | Refusal {
  let kept: string | undefined;
  const { matched, fault } = applyRules([rule], reading, {
    scope: NO_VALUES,
    limit: DEFAULT_LIMITS.document,
    keep: (_, value) => void (kept = value),
    print: ignore,
    save: ignore,
  });
  return fault?.refusal ?? { matched: matched.length > 0, kept };
}

function noting(keep: Keep, taken: Taken[]): Keep {
  return {
    ...keep,
    cut(hit, scope) {
      const part = keep.cut ? keep.cut(hit, scope) : { text: hit, from: 0, to: hit.length };
      if (!part) return undefined;
      const inside = hit.slice(part.from, part.to);
      const from = keep.trim ? part.to - inside.trimStart().length : part.from;
      taken.push({ hit, from, to: keep.trim ? from + inside.trim().length : part.to });
      return part;
    },
  };
}

export function readingOf(text: string, headers: Headers = []): Reading {
  const byName = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of headers) (byName[name.toLowerCase()] ??= []).push(value);
  let lines: string[] | undefined;
  const split = (): string[] => (text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/));
  const body = { size: text.length, text: () => text, lines: () => (lines ??= split()) };
  return new Reading({ kind: "response", status: 200, headers: byName, body });
}

/** Whether a template that is written so stands for just this text. */
export function isInert(text: string): boolean {
  try {
    return constantText(parseTemplate(text)) === text;
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

/** As JSON, a path and a pattern all spell it. */
export function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

function ignore(): void {
  // A preview has no effects.
}
