import {
  DURATION_HINT,
  type ExpectationDefinition,
  type Place,
  listWords,
  parseDuration,
  toList,
} from "../../definitions/index.js";
import { type Scope, plainText } from "../../expressions/index.js";
import { jsonTemplate } from "../../pipeline/index.js";
import { type RuleContext, compileComparison, textFits } from "../../rules/index.js";
import type { Expectation, Expectations } from "../test-case.js";

// A test says what a call looks like once it is filled in, so braces in it are just text.
const LITERAL: RuleContext = { reply: "none", template: (text) => [text] };
const NO_NAMES: Scope = { pastes: false, lookup: () => undefined };

export function exactly(expected: string, place: Place): Expectation {
  return { wording: expected, exactly: expected, position: place.position, holds: (text) => text === expected };
}

export function compileExpectation(written: ExpectationDefinition, place: Place): Expectation {
  if (typeof written === "string") return exactly(written, place);
  const items = toList(written);
  const texts = items.filter((item) => typeof item === "string");
  if (texts.length > 0 && texts.length < items.length) {
    place.error("this list mixes texts and comparisons", { fix: "Texts mean one of them; comparisons must all hold." });
  }
  const parts = texts.length > 0 ? [{ equals: texts }] : items.filter((item) => typeof item !== "string");
  const comparisons = parts.map((part, index) => compileComparison(part, place.at(index), LITERAL));
  const wordings = parts
    .flatMap(Object.entries<unknown>)
    .map(([operator, operand]) => `${operator} ${JSON.stringify(operand)}`);
  return {
    wording: listWords(wordings, "and"),
    position: place.position,
    holds: (text) =>
      comparisons.every((each) => (text === undefined ? each.wantsNone : textFits(each, text, NO_NAMES))),
  };
}

export function compileExpectations(
  written: Readonly<Record<string, ExpectationDefinition>> | undefined,
  place: Place,
  spell = (name: string): string => name,
): Expectations {
  const expectations = new Map<string, Expectation>();
  for (const [name, each] of Object.entries(written ?? {})) {
    if (expectations.has(spell(name))) place.at(name).key.error(`"${name}" is listed twice`);
    expectations.set(spell(name), compileExpectation(each, place.at(name)));
  }
  return expectations;
}

/** The JSON that the YAML at `place` spells, with the digits of its numbers. */
export function jsonAt(place: Place): string {
  return plainText(jsonTemplate(place, LITERAL) as string[]);
}

export function durationAt(text: string, place: Place): number {
  const milliseconds = text === "0" ? 0 : parseDuration(text);
  if (milliseconds === undefined) place.error(`"${text}" is not a duration`, { fix: DURATION_HINT });
  return milliseconds ?? 0;
}
