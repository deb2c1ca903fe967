import { strToU8, zipSync } from "fflate";
import { Refusal } from "../../runtime/definitions/index.js";
import type { Sources } from "../names/index.js";
import { nameFor } from "./naming.js";

const MAIN = "plugin.yaml";

/** The text alone, or a zip with one folder in which `jobwright test` works. Throws a Refusal. */
export function archiveOf(name: string, { text, files }: Sources): { file: string; bytes: Uint8Array<ArrayBuffer> } {
  if (Object.keys(files).length === 0) return { file: MAIN, bytes: new TextEncoder().encode(text) };
  if (Object.hasOwn(files, MAIN))
    throw new Refusal(`one of its files is called ${MAIN}, as the plug-in itself must be`);
  const folder = nameFor(name) || "plugin";
  const entries = Object.entries({ [MAIN]: text, ...files }).map(
    ([path, content]) => [`${folder}/${path}`, strToU8(content)] as const,
  );
  return { file: `${folder}.zip`, bytes: new Uint8Array(zipSync(Object.fromEntries(entries))) };
}
