import type { ComparisonDefinition, RuleDefinition, TestDefinition } from "../../../definitions/index.js";
import { anyOf } from "../../plugin/tests.js";
import type { Fields } from "../source/fields.js";
import { translateComparison } from "./comparison.js";

/**
 * In an export the first rule that matches wins. With us all rules run and `fail` outranks the rest, so a rule that
 * fails leaves out the codes that earlier ones accept. `accept` is what those do.
 */
export function translateReturnCodes(call: Fields, accept: "proceed" | "complete"): RuleDefinition[] {
  const accepted: TestDefinition[] = [];
  return call.list("rcRules").flatMap((source): RuleDefinition[] => {
    source.ignore(["uid", "rcValueSec"]);
    const status = source.setting("jobStatus");
    const comparison = translateComparison(source, { operator: "rcOperator", value: "rcValue", end: "rcValueSec" });
    if (comparison === undefined || source.setting("rcValue") === "" || status === "") {
      source.refuse(undefined, "a rule on the return code lacks its operator, its value or its action");
      return [];
    }
    const when = { exit: withLists(comparison) };
    if (status === "0")
      return [{ when: accepted.length === 0 ? when : { ...when, not: anyOf(...accepted) }, then: "fail" }];
    source.note("jobStatus", `jobStatus ${JSON.stringify(status)} is not known, and is taken to mean "${accept}"`);
    accepted.push(when);
    return [{ when, then: accept }];
  });
}

function withLists(comparison: ComparisonDefinition): ComparisonDefinition {
  if (typeof comparison === "string") return codesIn(comparison);
  if (Array.isArray(comparison) || typeof comparison.notEquals !== "string") return comparison;
  return { notEquals: codesIn(comparison.notEquals) };
}

/** We compare codes as text, so `08` must become `8`. */
function codesIn(text: string): string | string[] {
  const codes = text
    .split(",")
    .map((code) => code.trim())
    .filter(Boolean)
    .map((code) => (/^[+-]?\d{1,15}$/.test(code) ? String(Number(code)) : code));
  return codes.length > 1 ? codes : (codes[0] ?? "");
}
