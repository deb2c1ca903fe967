// From the paths of `apply` to the files that it sends. The host checks the documents; here they are only recognised.
import { existsSync } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { systemCause } from "../../calls/index.js";
import { importCtmai, looksLikeCtmai } from "../../convert/index.js";
import {
  InvalidInput,
  type Limits,
  type Place,
  type Problem,
  type Source,
  findMisreadUtf8,
  hasErrors,
  readDocuments,
} from "../../definitions/index.js";
import type { Bundle } from "../../protocol/index.js";
import { PLUGIN_FILE, fileProblem, isFolder, isPassedOver, locatePlugin, readBytes } from "../../runner/index.js";
import { TEST_FILE } from "../../testkit/index.js";
import { filesOfCalendars } from "./calendar-files.js";
import { badFlag } from "./host-client.js";
import { STANDARD_INPUT, readStandardInput } from "./input.js";
import { filesOfPlugins, needsFiles } from "./plugin-files.js";
import { PluginTests } from "./plugin-tests.js";

const DOCUMENT_FILE = /\.(ya?ml|json|ctmai)$/i;
const MOST_NAMED = 5;
const AS_TESTS = "as tests";

/** Throws InvalidInput with the problems of all the files. `say` hears what was passed over. */
export async function gatherSources(
  paths: readonly string[],
  limits: Limits,
  say: (line: string) => void,
): Promise<{ sources: Bundle["sources"]; warnings: Problem[] }> {
  const gathering = new Gathering(limits);
  for (const path of new Set(paths)) await gathering.add(path);
  gathering.end();
  const { sources, problems, passedOver } = gathering;
  for (const [why, passed] of passedOver) {
    const names = [...passed];
    const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
    say(`Passed over, ${why}: ${names.slice(0, MOST_NAMED).join(", ")}${more}`);
  }
  if (hasErrors(problems)) throw new InvalidInput(problems);
  if (sources.length === 0) throw badFlag("there is no document to apply");
  return { sources, warnings: problems };
}

class Gathering {
  readonly sources: Bundle["sources"] = [];
  readonly problems: Problem[] = [];
  /** Paths, by the reason. */
  readonly passedOver = new Map<string, Set<string>>();
  readonly #limits: Limits;
  readonly #taken = new Set<string>();
  readonly #tests: PluginTests;

  constructor(limits: Limits) {
    this.#limits = limits;
    this.#tests = new PluginTests(limits, (path, why) => this.#passOver(path, why));
  }

  /** After the last path, since a test file can be met before its plug-in. */
  end(): void {
    const tests = this.passedOver.get(AS_TESTS);
    for (const path of tests ?? []) if (this.#tests.hasSeen(path)) tests?.delete(path);
    if (tests?.size === 0) this.passedOver.delete(AS_TESTS);
  }

  add(path: string): Promise<void> {
    return this.#collecting(path, async () => {
      if (path === "-") await this.#take(await readStandardInput(this.#limits.document), STANDARD_INPUT, ".");
      else if (isFolder(path)) await this.#search(path);
      else await this.#read(existsSync(path) ? path : locatePlugin(path));
    });
  }

  async #search(folder: string): Promise<void> {
    for (const entry of (await readdir(folder, { withFileTypes: true })).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      await this.#collecting(path, async () => {
        if (!DOCUMENT_FILE.test(entry.name) && !isFolder(path)) return;
        if (isPassedOver(entry.name)) this.#passOver(path, "as hidden or installed");
        else if (entry.isDirectory()) await this.#search(path);
        else if (!(await stat(path)).isFile()) this.#passOver(path, "as a link to a folder, or no plain file");
        else await this.#read(path, { found: !PLUGIN_FILE.test(entry.name) });
      });
    }
  }

  /** A file that was only `found` may be someone else's. */
  async #read(file: string, { found = false } = {}): Promise<void> {
    // Also one that is named, since that is what a shell makes of *.yaml.
    if (TEST_FILE.test(basename(file))) {
      this.#passOver(file, AS_TESTS);
      return;
    }
    const real = await realpath(file).catch(() => file);
    if (this.#taken.has(real)) return;
    if (await this.#take(await readBytes(file, this.#limits.document), file, dirname(file), found))
      this.#taken.add(real);
  }

  async #take(bytes: Uint8Array, file: string, folder: string, found = false): Promise<boolean> {
    const limits = this.#limits;
    const isExport = /\.ctmai$/i.test(file) || (!DOCUMENT_FILE.test(file) && looksLikeCtmai(bytes));
    const imported = isExport ? await importCtmai(bytes, { file, limits }) : undefined;
    this.problems.push(...(imported?.warnings ?? []));
    const name = imported ? `${file} (imported)` : file;
    const { source, documents } = readDocuments(imported?.yaml ?? bytes, { file: name, limits, confidential: true });
    if (found && isForeign(source, documents, bytes)) {
      this.#passOver(file, "as no Jobwright document");
      return false;
    }
    // All else that is wrong, the host finds too. But it never sees the bytes, nor a file that is no text.
    const unread = source.problems.splice(0);
    if (source.text === "") throw new InvalidInput(unread);
    if (!imported && findMisreadUtf8(bytes, source.text) >= 0) this.problems.push(...unread.slice(0, 1));
    const files = new Map(await filesOfPlugins(documents, folder, limits));
    if (file !== STANDARD_INPUT && documents.length === 1 && documents.every((each) => needsFiles(each))) {
      for (const [path, text] of await this.#tests.beside(file)) files.set(path, text);
    }
    for (const [path, text] of await filesOfCalendars(documents, folder, limits)) files.set(path, text);
    this.problems.push(...source.problems);
    this.sources.push({ name, text: source.text, ...(files.size > 0 && { files: Object.fromEntries(files) }) });
    return true;
  }

  #passOver(path: string, why: string): void {
    this.passedOver.set(why, (this.passedOver.get(why) ?? new Set<string>()).add(path));
  }

  async #collecting(path: string, action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      const ofSystem = (error as NodeJS.ErrnoException).syscall !== undefined;
      const refused = ofSystem ? fileProblem(path, `it cannot be read: ${systemCause(error)}`) : error;
      if (!(refused instanceof InvalidInput)) throw error;
      this.problems.push(...refused.problems);
    }
  }
}

/** In doubt a file is ours, so that a slip in it is an error, and not a job that is quietly left out. */
function isForeign(source: Source, documents: readonly Place[], bytes: Uint8Array): boolean {
  // Nothing, or just a byte-order mark. Any other file without a text could not be decoded.
  if (source.text === "") return bytes.length <= 4;
  const has = (keys: string): boolean => new RegExp(`(^|[{,])[ \t]*["']?(${keys})["']?[ \t]*:`, "im").test(source.text);
  // JSON with a slip, such as a // comment, can be valid YAML of quite another shape.
  if (hasErrors(source.problems) || (source.isJson && !parsesAsJson(source.text)))
    return !has("kind|format|steps") || has("apiVersion");
  return !documents.flatMap((document) => [document, ...document.items()]).some(mayBeOurs);
}

function mayBeOurs(document: Place): boolean {
  const keys = new Set(document.entries().map(([key]) => key.toLowerCase()));
  const has = (...some: string[]): boolean => some.some((key) => keys.has(key));
  if (has("apiversion")) return false;
  return (
    has("kind") ||
    (has("name") && has("format", "steps", "plugin", "command", "values")) ||
    (has("format") && has("steps"))
  );
}

function parsesAsJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
