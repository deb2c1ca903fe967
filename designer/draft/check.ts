import { readDocument, tidyProblems } from "../../runtime/definitions/index.js";
import { compilePlugin } from "../../runtime/pipeline/index.js";
import { YamlText } from "../text/index.js";
import { type Finding, findingOf } from "./finding.js";

/** What the engine itself finds wrong. */
export function checkText(text: string): Finding[] {
  const { source, document } = readDocument(text, "plug-in", { file: "plugin.yaml" });
  if (document) compilePlugin(document);
  if (source.problems.length === 0) return [];
  const doc = YamlText.of(text);
  return tidyProblems(source.problems).map((problem) => findingOf(problem, doc));
}
