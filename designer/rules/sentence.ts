// A rule in words. It takes any data, since a draft can hold anything.
import { isMap } from "../../runtime/definitions/index.js";
import { isOn, listOf, mapOf, textOf } from "../draft/data.js";
import type { Data } from "../text/index.js";
import { type Clause, OPERATORS, clausesOf } from "./comparison.js";
import { ENDS, STARTS, fromOf } from "./cut.js";
import { SELECTORS, type Source, argumentOf, kindOf, labelOf } from "./selector.js";

/** Our words; a value that the author wrote; or how the rule decides its step. */
export type Piece = string | { readonly code: string } | { readonly outcome: Outcome };
type Phrase = readonly Piece[];

export const OUTCOMES = { fail: "fail the step", complete: "complete the step", proceed: "ignore the failure" };
export type Outcome = keyof typeof OUTCOMES;

export function outcomeOf(rule: Data | undefined): Outcome | undefined {
  const written = textOf(mapOf(rule).then).toLowerCase();
  return (Object.keys(OUTCOMES) as Outcome[]).find((outcome) => outcome === written);
}

export function sentenceOf(rule: Data | undefined, source?: Source): Phrase {
  const { when } = mapOf(rule);
  const lead = isWritten(when) ? ["When ", ...testPhrase(when, source), ", "] : ["Always "];
  const actions = actionPhrases(rule, source);
  const last = actions.pop() ?? ["do nothing"];
  return [...lead, ...join(actions, ", "), actions.length > 0 ? " and " : "", ...last, "."];
}

function testPhrase(test: Data | undefined, source: Source | undefined, isNested = false): Phrase {
  const entries = Object.entries(mapOf(test));
  const needsBrackets = entries.length > 1 || isNested;
  const phrases = entries.map(([key, value]): Phrase => {
    if (key === "not") return ["not (", ...testPhrase(value, source), ")"];
    if (key !== "any" && key !== "all") return conditionPhrase(key, value, source);
    const tests = listOf(value).map((each) => testPhrase(each, source, true));
    return bracket(join(tests, key === "any" ? " or " : " and "), needsBrackets && tests.length > 1);
  });
  return phrases.length === 0 ? ["…"] : bracket(join(phrases, " and "), isNested && phrases.length > 1);
}

function conditionPhrase(selector: string, comparison: Data | undefined, source: Source | undefined): Phrase {
  const clauses = clausesOf(comparison, kindOf(selector) === "status").map(clausePhrase);
  const subject = [...innerPhrase(mapOf(comparison).cdata), ...selectorPhrase(selector, source, true)];
  return [...subject, " ", ...(clauses.length > 0 ? join(clauses, " and ") : ["exists"])];
}

function clausePhrase({ key, operator, values }: Clause): Phrase {
  const codes = values.map((value) => [code(value)]);
  if (!operator) return [code(key), " ", ...join(codes, ", ")];
  const { words, shape } = OPERATORS[operator];
  return shape === "fixed" ? [words] : [`${words} `, ...join(codes, shape === "range" ? " and " : ", ")];
}

function selectorPhrase(selector: string, source: Source | undefined, namesPaths: boolean): Phrase {
  const kind = kindOf(selector);
  if (!kind || kind === "template") return [code(selector)];
  const { argument } = SELECTORS[kind];
  if (!argument) return [labelOf(kind, source)];
  return [namesPaths || argument.around ? `${labelOf(kind)} ` : "", code(argumentOf(kind, selector))];
}

function innerPhrase(cdata: Data | undefined): Phrase {
  return isWritten(cdata) && !/^(true|false)$/i.test(textOf(cdata)) ? [code(cdata), " inside "] : [];
}

function actionPhrases(rule: Data | undefined, source: Source | undefined): Phrase[] {
  const { keep, all, save, print, then, message } = mapOf(rule);
  const phrases = Object.entries(mapOf(keep)).map(([name, extraction], index): Phrase => {
    const { all: own = all, secret, trim } = mapOf(extraction);
    return [
      index === 0 ? "keep " : "",
      ...extractionPhrase(extraction, source),
      isOn(trim) ? ", trimmed," : "",
      ` as ${isOn(own) || isOn(secret) ? "the " : ""}${isOn(secret) ? "secret " : ""}${isOn(own) ? "list " : ""}`,
      code(name),
    ];
  });
  if (isWritten(save)) phrases.push(savePhrase(save));
  if (isWritten(print)) phrases.push(["print ", code(print)]);
  const outcome = outcomeOf(rule);
  if (outcome === "fail" && isWritten(message)) phrases.push([{ outcome }, " with ", code(message)]);
  else if (isWritten(then)) phrases.push([outcome ? { outcome } : code(then)]);
  return phrases;
}

function extractionPhrase(extraction: Data | undefined, source: Source | undefined): Phrase {
  const map = mapOf(extraction);
  const whole = [...innerPhrase(map.cdata), ...selectorPhrase(fromOf(extraction), source, false)];
  if (isWritten(map.regex)) return ["the match of ", code(map.regex), " in ", ...whole];
  if (isWritten(map.column)) {
    const split = isWritten(map.separator) ? [" split at ", code(map.separator)] : [];
    return ["column ", code(map.column), " of ", ...whole, ...split];
  }
  const bounds = [...STARTS, ...ENDS].flatMap(({ key, lead, unit }): Phrase => {
    const plural = map[key] === "1" ? "" : "s";
    return isWritten(map[key]) ? [` ${lead} `, code(map[key]), unit ? ` ${unit}${plural}` : ""] : [];
  });
  return bounds.length > 0 ? ["the part of ", ...whole, ...bounds] : whole;
}

function savePhrase(save: Data | undefined): Phrase {
  const { file, stamp, keep } = mapOf(save);
  return [
    "save the reply to ",
    code(isMap(save) ? file : save),
    isOn(stamp) ? " with the time in its name" : "",
    ...(isWritten(keep) ? [" (its path as ", code(keep), ")"] : []),
  ];
}

/** Text that would be invisible is quoted. */
function code(value: Data | undefined): Piece {
  const text = textOf(value);
  return { code: text.trim() === "" ? JSON.stringify(text) : text };
}

function join(phrases: readonly Phrase[], joint: string): Phrase {
  return phrases.flatMap((phrase, index) => (index === 0 ? phrase : [joint, ...phrase]));
}

function bracket(phrase: Phrase, isWanted: boolean): Phrase {
  return isWanted ? ["(", ...phrase, ")"] : phrase;
}

function isWritten(data: Data | undefined): boolean {
  return data !== undefined && data !== null;
}
