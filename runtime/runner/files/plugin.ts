import { dirname, resolve } from "node:path";
import { Caller } from "../../calls/index.js";
import {
  DEFAULT_LIMITS,
  InvalidInput,
  type Limits,
  type Problem,
  hasErrors,
  readDocument,
  tidyProblems,
} from "../../definitions/index.js";
import { type Plugin, compilePlugin } from "../../pipeline/index.js";
import { locatePlugin } from "./locate.js";
import { readBytes } from "./read.js";

export interface PluginFile extends Plugin {
  readonly file: string;
  /** Where its WSDL and certificate files lie, as an absolute path. */
  readonly folder: string;
}

/** Reads and checks a plug-in: a file, a folder, or a shipped one by name. Throws InvalidInput with every problem. */
export async function openPlugin(wanted: string, limits: Limits = DEFAULT_LIMITS): Promise<PluginFile> {
  const file = locatePlugin(wanted);
  return pluginFrom(await readBytes(file, limits.document), file, limits);
}

export async function pluginFrom(content: Uint8Array | string, file: string, limits: Limits): Promise<PluginFile> {
  const imported = /\.(ya?ml|json)$/i.test(file) ? undefined : await translate(content, file, limits);
  // The lines of a translated plug-in are those of the file that `import` would write.
  const shown = imported ? `${file} (imported)` : file;
  const { source, document } = readDocument(imported?.yaml ?? content, "plug-in", { file: shown, limits });
  const { plugin, soapUses = [] } = document ? compilePlugin(document) : {};
  const folder = resolve(dirname(file));
  const caller = new Caller();
  for (const use of soapUses) await caller.checkSoap(use, folder);
  if (!plugin || hasErrors(source.problems)) throw new InvalidInput(tidyProblems(source.problems));
  return { ...plugin, file, folder, warnings: [...(imported?.warnings ?? []), ...plugin.warnings] };
}

async function translate(
  content: Uint8Array | string,
  file: string,
  limits: Limits,
): Promise<{ yaml: string; warnings: readonly Problem[] } | undefined> {
  const { importCtmai, looksLikeCtmai } = await import("../../convert/index.js");
  return /\.ctmai$/i.test(file) || looksLikeCtmai(content) ? importCtmai(content, { file, limits }) : undefined;
}
