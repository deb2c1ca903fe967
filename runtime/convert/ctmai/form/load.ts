// The load button of a lookup.
import type { LoadDefinition, PluginDefinition } from "../../../definitions/index.js";
import { errorsOf } from "../../plugin/check.js";
import { compact } from "../../plugin/data.js";
import { translateComparison } from "../rules/comparison.js";
import { translateCut } from "../rules/cut.js";
import { syntaxOf, translatePath } from "../rules/paths.js";
import type { Fields } from "../source/fields.js";
import { CONDITIONAL } from "../source/inert-keys.js";
import { isPlaceholder, translateCall } from "../steps/call.js";

/** Undefined if the attribute has to do without. */
export function translateLoad(
  attribute: Fields,
  section: "connection" | "attributes",
  outer: Pick<PluginDefinition, "pre" | "post">,
): LoadDefinition | undefined {
  const source = attribute.child("loadBtn");
  source.ignore(CONDITIONAL.load);
  if (section === "connection") source.refuse(undefined, "a connection cannot have a load button");
  else if (isPlaceholder(source)) source.refuse(undefined, "its load button makes no call");
  else {
    const call = translateCall(source);
    const load = compact({ ...call, values: translateValues(source, call.rest !== undefined) });
    const errors = source.obstacles.length > 0 ? [] : errorsOf({ attributes: { value: { type: "lookup", load } } });
    for (const error of errors) source.refuse(undefined, error);
    const runs = (step: "pre" | "post"): true | undefined => {
      const wanted = source.flag(`${step}Exec`);
      if (wanted && !outer[step]) source.warn(`${step}Exec`, `there is no "${step}" step to run with the load button`);
      return (wanted && outer[step] !== undefined) || undefined;
    };
    if (source.obstacles.length === 0) return compact({ pre: runs("pre"), ...load, post: runs("post") });
  }
  source.ignore();
  attribute.warn("loadBtn", "it has no load button, so its value must be typed");
  return undefined;
}

function translateValues(source: Fields, isRest: boolean): LoadDefinition["values"] {
  const syntax = isRest ? syntaxOf(source) : "text";
  if (syntax !== "text") return translatePath(source, "elementPath", syntax) ?? "line";
  const handle = source.child("handle");
  handle.ignore(["doOption", "onOptValue"]);
  const line = translateComparison(handle, { operator: "onOption", value: "onOptValue" });
  const values = compact({
    when: line === undefined ? undefined : { line },
    ...translateCut(handle.child("extHandleData")),
  });
  return Object.keys(values).length === 0 ? undefined : { from: "line", ...values };
}
