import { InvalidInput, hasErrors, readDocument, tidyProblems } from "../definitions/index.js";
import { type Plugin, compilePlugin } from "../pipeline/index.js";
import type { Files } from "./files.js";
import type { CheckOptions } from "./plan.js";
import { isTooFull } from "./size.js";

/** Checks a plug-in that is tried without being stored. Throws InvalidInput. */
export async function checkDraft(text: string, file: string, files: Files, options: CheckOptions): Promise<Plugin> {
  const { source, document } = readDocument(text, "plug-in", { file, limits: options.limits });
  const { plugin, soapUses = [] } = document && !isTooFull(document, options.limits) ? compilePlugin(document) : {};
  if (soapUses.length > 0) await options.checkSoap(soapUses, files);
  if (!plugin || hasErrors(source.problems)) throw new InvalidInput(tidyProblems(source.problems));
  return plugin;
}
