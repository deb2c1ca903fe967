// What a preview asks the engine. A sample is only a body, so whatever else a rule reads is left aside.
import { isMap } from "../../runtime/definitions/index.js";
import { listOf, mapOf } from "../draft/data.js";
import type { Data } from "../text/index.js";
import { fromOf } from "./cut.js";
import type { Question } from "./evaluate.js";
import { kindOf } from "./selector.js";

const OF_THE_KEEP = ["secret", "all", "when"];

export function readsBody(selector: string): boolean {
  return ["body", "line", "json", "xml", "related"].includes(kindOf(selector) ?? "");
}

/** For a header, a status or a template, the sample is the value itself. */
export function questionOf(extraction: Data, when: Data | undefined, all: boolean, text: string): Question {
  const from = fromOf(extraction);
  const cut = Object.entries(mapOf(extraction)).filter(([key]) => !OF_THE_KEEP.includes(key));
  // Only a line and a related value depend on what the conditions matched.
  const follows = kindOf(from) === "line" || kindOf(from) === "related";
  const conditions = Object.entries(isMap(when) ? when : {}).filter(
    ([key, value]) => follows && isAboutBody(key, value),
  );
  return {
    extraction: { ...Object.fromEntries(cut), from: readsBody(from) ? from : "body" },
    when: conditions.length > 0 ? Object.fromEntries(conditions) : undefined,
    all,
    text,
  };
}

function isAboutBody(key: string, value: Data | undefined): boolean {
  if (key !== "any" && key !== "all" && key !== "not") return readsBody(key);
  const tests = isMap(value) ? [value] : listOf(value);
  return tests.every((test) => Object.entries(mapOf(test)).every(([inner, each]) => isAboutBody(inner, each)));
}
