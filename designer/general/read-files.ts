import { Refusal } from "../../runtime/definitions/index.js";
import { faultInPath } from "../../runtime/documents/index.js";
import { bytesOfFile } from "../fields/read-file.js";
import { textOfSideFile } from "../home/import/side-files.js";

/** The texts of the files that an import would take too, by their names, and a sentence for each other file. */
export async function readFiles(
  chosen: readonly File[],
  plugin: string,
): Promise<{ texts: Map<string, string>; refusals: string[] }> {
  const texts = new Map<string, string>();
  const refusals: string[] = [];
  for (const file of chosen) {
    try {
      const fault = faultInPath(file.name);
      if (fault) throw new Refusal(`its name ${fault}`);
      if (/^plugin\.(ya?ml|json)$/i.test(file.name))
        throw new Refusal("that name is the plug-in's own. Paste its text under YAML, or import it on the home page");
      texts.set(file.name, textOfSideFile(file.name, await bytesOfFile(file), plugin));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(`${file.name} was not added: ${error.message}.`);
    }
  }
  return { texts, refusals };
}
