// What a selector and its cut take from a text. The engine's own rules give the answer.
import { DEFAULT_LIMITS, Refusal, checkDocument, readDocument, ruleSchema } from "../../runtime/definitions/index.js";
import { type Scope, parseTemplate } from "../../runtime/expressions/index.js";
import { type Keep, Reading, type Reply, type Rule, applyRules, compileRule } from "../../runtime/rules/index.js";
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

const NO_VALUES: Scope = {
  pastes: false,
  lookup({ source }) {
    throw new Refusal(`${source} gets its value only when the job runs`);
  },
};

export function evaluate({ extraction, when, all = false, text }: Question): Answer {
  const rule = compile({ ...(when !== undefined && { when }), keep: { value: extraction } });
  if (typeof rule === "string") return { taken: [], fault: rule };
  const taken: Taken[] = [];
  let value: string | undefined;
  const run = (keeps: readonly Keep[], keep: (name: string, kept: string) => void): Refusal | undefined => {
    const target = { scope: NO_VALUES, limit: DEFAULT_LIMITS.document, keep, print: ignore, save: ignore };
    return applyRules([{ ...rule, keeps }], new Reading(replyOf(text)), target).fault?.refusal;
  };
  const keeps = rule.keeps.map((keep) => ({ ...keep, all }));
  const refusal = run(keeps, (_, kept) => (value = kept));
  if (refusal) return { taken: [], fault: refusal.message };
  // A run of its own, since a hit that has passed through a cut is no longer JSON.
  run(
    keeps.map((keep) => noting(keep, taken)),
    ignore,
  );
  return { value, taken: all ? taken : taken.slice(-1) };
}

/** The rule, or its first fault. */
function compile(rule: Data): Rule | string {
  const { source, document } = readDocument(JSON.stringify(rule), "rule", { file: "rule.json" });
  const definition = document && checkDocument(document, ruleSchema, "the rule");
  const compiled =
    definition &&
    compileRule(definition, "rule", document, {
      reply: "http",
      template: (text, place) => place.attempt(() => parseTemplate(text)) ?? [],
    });
  return source.problems.find(({ severity }) => severity === "error")?.message ?? compiled ?? "this is no rule";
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

function replyOf(text: string): Reply {
  const lines = (): string[] => (text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/));
  const headers = Object.create(null) as Record<string, string[]>;
  return { kind: "response", status: 200, headers, body: { size: text.length, text: () => text, lines } };
}

function ignore(): void {
  // A preview has no effects.
}
