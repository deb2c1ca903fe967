import { DEFAULT_LIMITS, InvalidInput, type Limits, type Problem, Refusal } from "../../definitions/index.js";
import { errorsOfText } from "../plugin/check.js";
import { factorPresets } from "../plugin/presets.js";
import { writePlugin } from "../plugin/write.js";
import { translatePlugin } from "./plugin.js";
import { unpack } from "./source/envelope.js";
import { readExport } from "./source/export.js";

export interface ImportOptions {
  /** The name that problems give. */
  readonly file: string;
  readonly limits?: Limits;
}

export interface ImportedPlugin {
  readonly name: string;
  /** The text of a valid `plugin.yaml`. */
  readonly yaml: string;
  /** What was left out, guessed or changed, and each value that goes into a command unescaped. */
  readonly warnings: Problem[];
}

/** Translates a plug-in that Control-M Application Integrator exported. Rejects with InvalidInput. */
export async function importCtmai(
  content: Uint8Array | string,
  { file, limits = DEFAULT_LIMITS }: ImportOptions,
): Promise<ImportedPlugin> {
  try {
    const root = readExport(await unpack(content, limits.document), limits);
    const plugin = factorPresets(translatePlugin(root));
    const yaml = writePlugin(plugin);
    // Each part has been checked by itself, but the whole can still be past a limit.
    const [error] = errorsOfText(yaml, limits);
    if (error !== undefined) throw new Refusal(`the translation cannot be used: ${error}`);
    const warnings = root.remarks().map((remark): Problem => ({ severity: "warning", file, ...remark }));
    return { name: plugin.name, yaml, warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { message, fix } = error;
    throw new InvalidInput([{ severity: "error", file, message, ...(fix !== undefined && { fix }) }]);
  }
}
