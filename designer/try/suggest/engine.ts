// Asks the engine what a rule does with a reply. Nothing is offered that it has not confirmed.
import { Refusal, type RuleDefinition, hasErrors, readDocument } from "../../../runtime/definitions/index.js";
import { constantText, parseTemplate } from "../../../runtime/expressions/index.js";
import { Reading, type Rule, applyRules, compileRule } from "../../../runtime/rules/index.js";

export type Headers = readonly (readonly [string, string])[];

export interface Outcome {
  readonly matched: boolean;
  readonly kept?: string;
}

export function readingOf(text: string, headers: Headers = []): Reading {
  const byName = Object.create(null) as Record<string, string[]>;
  for (const [name, value] of headers) (byName[name.toLowerCase()] ??= []).push(value);
  let lines: string[] | undefined;
  const split = (): string[] => (text === "" ? [] : text.replace(/\r?\n$/, "").split(/\r?\n/));
  const body = { size: text.length, text: () => text, lines: () => (lines ??= split()) };
  return new Reading({ kind: "response", status: 200, headers: byName, body });
}

/** The function gives undefined for a rule that is wrong, cannot be applied, or holds a template. */
export function runnerOf(definition: RuleDefinition): (reading: Reading) => Outcome | undefined {
  const rule = compile(definition);
  return (reading) => {
    if (!rule) return undefined;
    let kept: string | undefined;
    const { matched, fault } = applyRules([rule], reading, {
      scope: { pastes: false, lookup: () => undefined },
      limit: Infinity,
      keep: (_, value) => void (kept = value),
      print: () => undefined,
      save: () => undefined,
    });
    return fault ? undefined : { matched: matched.length > 0, kept };
  };
}

function compile(definition: RuleDefinition): Rule | undefined {
  // YAML refuses some characters that JSON leaves as they are.
  const json = JSON.stringify(definition).replace(/[\x7f-\uffff]/g, escapeUnit);
  const { source, document } = readDocument(json, "rule", { file: "rule" });
  if (!document) return undefined;
  const rule = compileRule(definition, "rule", document, {
    reply: "http",
    template(text, place) {
      if (!isInert(text)) place.error("text from a reply would be read as a template");
      return [text];
    },
  });
  return hasErrors(source.problems) ? undefined : rule;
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

export function escapeUnit(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A pattern that matches just `text`. */
export function escapePattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replace(/\p{Cc}/gu, escapeUnit);
}
