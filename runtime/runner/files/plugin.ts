import { dirname, resolve } from "node:path";
import { Caller } from "../../calls/index.js";
import {
  DEFAULT_LIMITS,
  InvalidInput,
  type Limits,
  type Place,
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
  const { source, document } = readDocument(content, "plug-in", { file, limits });
  const plugin = document && (await checkPlugin(document));
  if (!plugin || hasErrors(source.problems)) throw new InvalidInput(tidyProblems(source.problems));
  return plugin;
}

/** Compiles a document, and holds its web service calls against their WSDL files. Problems go to its source. */
export async function checkPlugin(document: Place): Promise<PluginFile | undefined> {
  const { file } = document.source;
  const folder = resolve(dirname(file));
  const { plugin, soapUses } = compilePlugin(document);
  const caller = new Caller();
  for (const use of soapUses) await caller.checkSoap(use, folder);
  return plugin && { ...plugin, file, folder };
}
