// From the files that a user gave to one plug-in with its files. A file is known by its content more than its name.
import { importCtmai, looksLikeCtmai } from "../../../runtime/convert/index.js";
import {
  DEFAULT_LIMITS,
  InvalidInput,
  type Problem,
  Refusal,
  byteOrderMark,
  decodeFile,
  formatSize,
  isTestFile,
} from "../../../runtime/definitions/index.js";
import { textOf } from "../../draft/data.js";
import { YamlText } from "../../text/index.js";
import { baseName } from "../../ui/files.js";
import { sentence } from "../../ui/words.js";
import { nameFor, nameIn } from "../naming.js";
import { type Found, pluginIn } from "./plugin-text.js";
import { sideFiles } from "./side-files.js";
import { type Given, isZip, unzip } from "./unzip.js";

const MOST_FILES = 1001;
const MOST_REASONS = 5;

export interface Imported extends Found {
  /** The file that the plug-in was in. */
  readonly origin: string;
  readonly name: string;
  readonly title: string;
  /** It has `substitution: text`. */
  readonly isUnescaped: boolean;
}

/** Rejects with InvalidInput. */
export async function readImport(chosen: readonly File[]): Promise<Imported> {
  const given = await open(chosen);
  const { origin, plugin } = await findPlugin(given);
  const others = given.filter((each) => each !== origin);
  const { files, notes } = sideFiles(plugin, origin.path, others);
  const doc = YamlText.of(plugin.text);
  const file = baseName(origin.path);
  return {
    origin: file,
    name: textOf(doc.get(["name"])) || (nameIn(plugin.text) ?? nameFor(file.replace(/\.\w+$/, ""))),
    title: textOf(doc.get(["title"])),
    isUnescaped: doc.get(["substitution"]) === "text",
    text: plugin.text,
    files,
    notes: [...plugin.notes, ...notes],
  };
}

async function open(chosen: readonly File[]): Promise<Given[]> {
  const given: Given[] = [];
  function checkRoom(more: number): void {
    if (given.reduce((sum, { bytes }) => sum + bytes.length, more) > DEFAULT_LIMITS.document)
      throw new Refusal(`a plug-in and its files must fit in ${formatSize(DEFAULT_LIMITS.document)}`);
    if (given.length > MOST_FILES) throw new Refusal(`a plug-in has at most ${MOST_FILES - 1} files`);
  }
  for (const file of chosen) {
    try {
      checkRoom(file.size);
      const bytes = new Uint8Array(await file.arrayBuffer().catch(refuseUnreadable));
      given.push(...(isZip(bytes) ? unzip(bytes) : [{ path: file.name, bytes }]));
      checkRoom(0);
    } catch (error) {
      throw new InvalidInput(problemsOf(error, file.name));
    }
  }
  return given;
}

function refuseUnreadable(): never {
  throw new Refusal("this cannot be read", { fix: "If it is a folder, import the files in it, or a zip of it." });
}

async function findPlugin(given: readonly Given[]): Promise<{ origin: Given; plugin: Found }> {
  const found: { origin: Given; plugin: Found }[] = [];
  const reasons: Problem[] = [];
  for (const origin of likeliest(given)) {
    try {
      found.push({ origin, plugin: await read(origin) });
    } catch (error) {
      reasons.push(...problemsOf(error, origin.path));
    }
    const [first, second] = found.map((each) => each.origin.path);
    if (second !== undefined)
      throw refused(`there is a plug-in in both ${first} and ${second}`, "Import one at a time.");
  }
  if (found[0]) return found[0];
  throw reasons.length > 0 ? new InvalidInput(reasons.slice(0, MOST_REASONS)) : refused("the zip is empty");
}

function likeliest(given: readonly Given[]): readonly Given[] {
  const tiers = [/(^|\/)plugin\.(ya?ml|json)$/i, /\.(ya?ml|json|ctmai)$/i].map((pattern) =>
    given.filter(({ path }) => pattern.test(path) && !isTestFile(path)),
  );
  return tiers.find((tier) => tier.length > 0) ?? given;
}

async function read({ path, bytes }: Given): Promise<Found> {
  if (/\.ctmai$/i.test(path) || looksLikeCtmai(bytes)) {
    const { yaml, warnings } = await importCtmai(bytes, { file: path });
    const notes = warnings.map(({ message, fix }) => [sentence(message), fix].filter(Boolean).join(" "));
    return { text: yaml, files: {}, notes };
  }
  const plugin = pluginIn(decodeFile(bytes));
  const isUnicode = byteOrderMark(bytes) ?? (bytes.includes(0) || !new TextDecoder().decode(bytes).includes("\uFFFD"));
  if (isUnicode) return plugin;
  const note =
    "The file is not UTF-8, so it was read as Windows-1252. If letters look wrong, save it as UTF-8 and import it again.";
  return { ...plugin, notes: [...plugin.notes, note] };
}

function problemsOf(error: unknown, file: string): readonly Problem[] {
  if (error instanceof InvalidInput) return error.problems;
  if (error instanceof Refusal) return [{ severity: "error", file, message: error.message, fix: error.fix }];
  throw error;
}

function refused(message: string, fix?: string): InvalidInput {
  return new InvalidInput([{ severity: "error", message, fix }]);
}
