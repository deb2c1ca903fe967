import { type Problem, readDocument, tidyProblems } from "../../runtime/definitions/index.js";
import { compilePlugin } from "../../runtime/pipeline/index.js";
import { type Path, YamlText } from "../text/index.js";

/** A problem, with the part of the plug-in that it is about. */
export interface Finding extends Problem {
  readonly at: Path;
}

/** What the engine itself finds wrong. */
export function checkText(text: string): Finding[] {
  const { source, document } = readDocument(text, "plug-in", { file: "plugin.yaml" });
  if (document) compilePlugin(document);
  if (source.problems.length === 0) return [];
  const doc = YamlText.of(text);
  return tidyProblems(source.problems).map((problem) => {
    const { line, column = 1, message } = problem;
    const at = line === undefined || doc.data === undefined ? [] : doc.pathAt({ line, column });
    // The field of a missing key is there, though the key is not.
    const missing = / needs "(\w+)"$/.exec(message)?.[1];
    return { ...problem, at: missing === undefined ? at : [...at, missing] };
  });
}
