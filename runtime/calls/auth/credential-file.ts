import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { Refusal, decodeFile } from "../../definitions/index.js";
import { readJobFile, refuseIfForbidden } from "../job-file.js";
import type { CallContext } from "../world.js";

const LARGEST = 1024 * 1024;

/** The text of the file at `path`, which the environment's `variable` names. */
export async function readCredentialFile(variable: string, path: string, context: CallContext): Promise<string> {
  const file = resolve(context.folder, path);
  try {
    refuseIfForbidden();
    const found = await stat(file);
    if (found.isFile() && found.size <= LARGEST) return decodeFile(await readJobFile(file, context)).trim();
  } catch (error) {
    // The path is not quoted: a common mistake is to set the variable to the credential itself.
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Refusal(`cannot read the file that ${variable} names: ${code ?? message}`);
  }
  throw new Refusal(`${variable} names something other than a small file`);
}
