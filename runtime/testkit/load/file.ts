import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import type * as z from "zod";
import {
  DEFAULT_LIMITS,
  InvalidInput,
  type Limits,
  type Place,
  type Source,
  checkDocument,
  hasErrors,
  readDocument,
  testCaseSchema,
  testFileSchema,
  tidyProblems,
} from "../../definitions/index.js";
import {
  type PluginFile,
  fileProblem,
  locatePlugin,
  openPlugin,
  readBytes,
  shippedPlugin,
} from "../../runner/index.js";
import type { TestCase, TestFile } from "../test-case.js";
import { compileCase } from "./case.js";

export { TEST_FILE } from "../../definitions/index.js";

/** Reads test files. A plug-in that several of them name is compiled once. */
export class TestLoader {
  readonly #limits: Limits;
  readonly #plugins = new Map<string, Promise<PluginFile>>();

  constructor(limits: Limits = DEFAULT_LIMITS) {
    this.#limits = limits;
  }

  /** Throws InvalidInput with every problem of the file, or of its plug-in. */
  async load(file: string): Promise<TestFile> {
    const content = await readBytes(file, this.#limits.document);
    const { source, document } = readDocument(content, "list of tests", { file, limits: this.#limits });
    const definition = document && checkDocument(document, testFileSchema);
    const plugin = definition && (await this.#pluginOf(definition.plugin, document.at("plugin")));
    if (!plugin) throw new InvalidInput(tidyProblems(source.problems));
    return compileFile(definition, document, plugin);
  }

  async #pluginOf(written: string | undefined, place: Place): Promise<PluginFile | undefined> {
    const path = (written ?? ".").replaceAll("\\", "/");
    const beside = isAbsolute(path) ? path : join(dirname(place.source.file), path);
    let file: string;
    try {
      file = (existsSync(beside) ? undefined : shippedPlugin(path)) ?? locatePlugin(beside);
    } catch (error) {
      if (!(error instanceof InvalidInput)) throw error;
      for (const { file, message, fix } of error.problems) place.error(`${file}: ${message}`, { fix });
      return undefined;
    }
    const plugin = this.#plugins.get(resolve(file)) ?? openPlugin(file, this.#limits);
    this.#plugins.set(resolve(file), plugin);
    return plugin;
  }
}

/** The tests in `text` as tests of `plugin`, whichever it names. It reads no file. Throws InvalidInput. */
export function parseTests(text: string, file: string, plugin: PluginFile, limits: Limits): TestFile {
  const { source, document } = readDocument(text, "list of tests", { file, limits });
  const definition = document && checkDocument(document, testFileSchema);
  if (!definition) throw new InvalidInput(tidyProblems(source.problems));
  return compileFile(definition, document, plugin);
}

function compileFile(definition: z.output<typeof testFileSchema>, document: Place, plugin: PluginFile): TestFile {
  const { source } = document;
  const cases = definition.tests.map((test, index) =>
    compileCase(test, document.at("tests", index), plugin, [[definition, document]]),
  );
  return unlessInvalid(source, { file: source.file, plugin, cases, warnings: tidyProblems(source.problems) });
}

/** Throws InvalidInput unless `file` holds tests of `plugin`, to which another can be added. */
export async function refuseOtherContent(file: string, plugin: PluginFile, limits: Limits): Promise<void> {
  const tests = await new TestLoader(limits).load(file).catch((error: unknown) => {
    if (!(error instanceof InvalidInput)) throw error;
  });
  if (tests && resolve(tests.plugin.file) === resolve(plugin.file)) return;
  throw fileProblem(file, `this file exists, and is not a valid test file of ${plugin.name}`, "Name a new file.");
}

/** One test, from its YAML or JSON. Throws InvalidInput. */
export function parseCase(text: string, file: string, plugin: PluginFile): TestCase {
  const { source, document } = readDocument(text, "test", { file });
  const definition = document && checkDocument(document, testCaseSchema);
  if (!definition) throw new InvalidInput(tidyProblems(source.problems));
  return unlessInvalid(source, compileCase(definition, document, plugin));
}

/** The last test of a file's text, with the settings that the file shares. Throws InvalidInput. */
export function parseLastCase(text: string, plugin: PluginFile): TestCase {
  const { source, document } = readDocument(text, "list of tests", { file: "recording" });
  const definition = document && checkDocument(document, testFileSchema);
  const last = definition?.tests.at(-1);
  if (!document || !definition || !last) throw new InvalidInput(tidyProblems(source.problems));
  const place = document.at("tests", definition.tests.length - 1);
  return unlessInvalid(source, compileCase(last, place, plugin, [[definition, document]]));
}

function unlessInvalid<T>({ problems }: Source, result: T): T {
  if (hasErrors(problems)) throw new InvalidInput(tidyProblems(problems));
  return result;
}
