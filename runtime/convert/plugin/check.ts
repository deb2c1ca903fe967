// An importer asks the real compiler what is valid, so the two cannot drift apart.
import { FORMAT, type Limits, type PluginDefinition, readDocument } from "../../definitions/index.js";
import { compilePlugin } from "../../pipeline/index.js";

const FRAME = { format: FORMAT, name: "part", substitution: "text", steps: [{ command: "exit 0" }] };

/** What validation finds wrong with a part of a plug-in. A name that the part does not define is no error. */
export function errorsOf(part: Partial<PluginDefinition>): string[] {
  return errorsOfText(JSON.stringify({ ...FRAME, ...part }));
}

export function errorsOfText(text: string, limits?: Limits): string[] {
  const { source, document } = readDocument(text, "plug-in", { file: "plugin.yaml", limits });
  if (document) compilePlugin(document);
  return source.problems.filter(({ severity }) => severity === "error").map(({ message }) => message);
}
