// When a rule of the export acts, and on which value.
import type { TestDefinition } from "../../../definitions/index.js";
import { same } from "../../plugin/data.js";
import { EXISTS, allOf, anyOf } from "../../plugin/tests.js";
import type { Fields, Vocabulary } from "../source/fields.js";
import { CONDITIONAL, INERT } from "../source/inert-keys.js";
import { translateComparison } from "./comparison.js";
import { type Syntax, mayFindSeveral, syntaxOf, translatePath } from "./paths.js";

export interface Trigger {
  readonly when: TestDefinition;
  /** The selector of the line, header or element that the rule is about. */
  readonly subject: string;
  /** The selector of that hit of `subject` which matched. */
  readonly match: string;
  readonly syntax?: Syntax;
}

const STATUSES: Vocabulary<"any" | "success" | "failure" | "other"> = {
  known: { any: "any", successful: "success", fail: "failure", other: "other" },
};
const PARTS: Vocabulary<"body" | "header"> = { known: { BODY: "body", HEADER: "header" } };
const JOINS: Vocabulary<"and" | "or"> = { known: { and: "and", or: "or" } };

export function translateTrigger(rule: Fields, isRest: boolean): Trigger {
  rule.ignore([...INERT.rule, ...CONDITIONAL.rule]);
  const reading = !isRest ? "text" : rule.word("extractFrom", PARTS) === "header" ? "header" : syntaxOf(rule);
  const first = reading === "text" ? lineTrigger(rule, isRest ? statusTest(rule) : {}) : elementTrigger(rule, reading);
  const more = rule.list("onSection").map((section) => {
    section.ignore([...INERT.rule, ...CONDITIONAL.rule]);
    return reading === "text" ? lineSection(section, isRest) : elementTrigger(section, reading).when;
  });
  if (more.length === 0) return first;
  const join = rule.word("onSectionOperator", JOINS) === "or" ? anyOf : allOf;
  // It would hold for any reply, and could end a wait at once.
  if (reading === "text" && join === anyOf && rule.obstacles.length === 0 && more.some((test) => same(test, {})))
    rule.refuse("onSection", 'a condition that tests nothing is joined by "or"');
  return { ...first, when: join(first.when, ...more), match: first.subject };
}

/** A further condition of a rule on lines. */
function lineSection(section: Fields, isRest: boolean): TestDefinition {
  if (section.setting("elementPath") !== "" || !["", "any"].includes(section.setting("operator")))
    section.refuse(undefined, "a condition tests an element, but its rule reads lines");
  const status = statusTest(section);
  if (!isRest && "status" in status) section.refuse("httpCode", "a condition tests the HTTP status of a command");
  return lineTrigger(section, status).when;
}

function lineTrigger(rule: Fields, status: TestDefinition): Trigger {
  const comparison = translateComparison(rule, { operator: "onOption", value: "onOptionVal" });
  // Some line or other lacks any text, so this one is about the output as a whole.
  const selector = typeof comparison === "object" && "notContains" in comparison ? "body" : "line";
  return {
    when: { ...status, ...(comparison !== undefined && { [selector]: comparison }) },
    subject: "line",
    match: "line",
  };
}

function elementTrigger(source: Fields, reading: Syntax | "header"): Trigger {
  const status = statusTest(source);
  const syntax = reading === "header" ? undefined : reading;
  const selector = syntax ? translatePath(source, "elementPath", syntax) : headerOf(source);
  if (selector === undefined) {
    if (!["", "any"].includes(source.setting("operator")))
      source.warn("operator", "a rule names no element to compare, so the status alone decides");
    return { when: status, subject: "body", match: "body", syntax };
  }
  const comparison = translateComparison(source, { operator: "operator", value: "value", end: "secValue" });
  // Authors use `$` to search replies that are no JSON at all.
  const subject = selector === "$" ? "body" : selector;
  const picksOne = comparison !== undefined && (syntax === "xml" || (syntax === "json" && mayFindSeveral(subject)));
  return {
    when: { ...status, [subject]: comparison ?? EXISTS },
    subject,
    match: picksOne && /^(\$|\/)/.test(subject) ? (syntax === "xml" ? "." : "@") : subject,
    syntax,
  };
}

function headerOf(source: Fields): string | undefined {
  const key = source.setting("elementName") === "" ? "elementPath" : "elementName";
  const name = source.template(key, source.setting(key));
  return name === "" ? undefined : `header.${name}`;
}

function statusTest(source: Fields): TestDefinition {
  const status = source.word("httpCode", STATUSES) ?? "any";
  if (status !== "other") return status === "any" ? {} : { status };
  const codes = source.template("httpCodeOther", source.setting("httpCodeOther")).split(/\s*,\s*/);
  return { status: codes.length === 1 ? codes[0] : codes };
}
