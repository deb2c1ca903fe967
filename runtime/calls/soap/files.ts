import type { Stats } from "node:fs";
import { readFile, realpath, stat } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { Refusal, formatSize } from "../../definitions/index.js";
import { isWithin } from "../within.js";
import { decodeXml } from "../xml-file.js";

/** A file, and its state when it was read. */
export interface FileStamp {
  readonly path: string;
  readonly state: string;
}

/** Reads a WSDL or a schema, which must lie within `folder` also after links are followed. */
export async function readPluginFile(
  location: URL,
  folder: string,
  limit: number,
): Promise<{ text: string; stamp: FileStamp }> {
  try {
    const path = fileURLToPath(location);
    if (!isWithin(folder, path) || !isWithin(await realpath(folder), await realpath(path))) {
      throw new Refusal("it is outside the plug-in's folder", { fix: "Copy it into that folder." });
    }
    const stats = await stat(path);
    if (!stats.isFile()) throw new Refusal("it is not a file");
    if (stats.size > limit) throw new Refusal(`it is larger than the document limit of ${formatSize(limit)}`);
    return { text: await decodeXml(await readFile(path)), stamp: { path, state: stateOf(stats) } };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new Refusal(code === "ENOENT" || code === "ENOTDIR" ? "there is no such file" : message);
  }
}

export async function isUnchanged({ path, state }: FileStamp): Promise<boolean> {
  return state === (await stat(path).then(stateOf, () => undefined));
}

function stateOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}
