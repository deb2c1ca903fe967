import type { ActionDefinition, ComparisonDefinition } from "../../../definitions/index.js";
import { compact, unless } from "../../plugin/data.js";
import { translateComparison } from "../rules/comparison.js";
import type { Fields } from "../source/fields.js";

export function translateAppend(source: Fields): ActionDefinition["append"] {
  const request = source.flag("appendRequestToOutput", true);
  const response = source.flag("appendResponseToOutput", true) && (filterOf(source) ?? true);
  if (!request && response === false) return false;
  return compact({ request: unless(true, request), response: unless(true, response) });
}

function filterOf(source: Fields): ComparisonDefinition | undefined {
  return source.flag("appendResponseToOutputUseFilter")
    ? translateComparison(source, { operator: "appendToOutputFilterOperator", value: "appendToOutputFilterValue" })
    : undefined;
}
