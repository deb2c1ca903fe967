// The tests that go to the host with a plug-in. No job needs them, so one that cannot go never stops an apply.
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { isWithin, systemCause } from "../../calls/index.js";
import { InvalidInput, type Limits, Refusal, decodeFile, readDocuments } from "../../definitions/index.js";
import { faultInPath } from "../../documents/index.js";
import { PLUGIN_FILE, isPassedOver, readBytes } from "../../runner/index.js";
import { TEST_FILE } from "../../testkit/index.js";
import { holdsPrivateKey } from "./certificates.js";

/** The part of the document limit that the tests of one apply may fill. */
const SHARE = 1 / 4;
const MOST_FILES = 100;

export class PluginTests {
  readonly #limits: Limits;
  readonly #passOver: ((path: string, why: string) => void) | undefined;
  readonly #seen = new Set<string>();
  #room: number;

  constructor(limits: Limits, passOver?: (path: string, why: string) => void) {
    this.#limits = limits;
    this.#passOver = passOver;
    this.#room = limits.document * SHARE;
  }

  /** It goes along, or `passOver` has heard why not. */
  hasSeen(path: string): boolean {
    return this.#seen.has(resolve(path));
  }

  /** The text of each test file of `pluginFile` in its own folder, by name. */
  async beside(pluginFile: string): Promise<Map<string, string>> {
    const folder = dirname(pluginFile);
    const names = await readdir(folder).catch(() => []);
    const tests = new Map<string, string>();
    for (const name of names.filter((each) => TEST_FILE.test(each) && !isPassedOver(each)).sort()) {
      const path = join(folder, name);
      try {
        const text = await this.#read(path);
        if (!this.#isFor(text, pluginFile)) continue;
        const size = Buffer.byteLength(text);
        if (size > this.#room || tests.size >= MOST_FILES) throw new Refusal("there is no room for them");
        if (holdsPrivateKey(text)) throw new Refusal("they hold a private key, which every viewer could read");
        this.#room -= size;
        tests.set(name, text);
      } catch (error) {
        this.#passOver?.(path, `as tests that cannot be sent (${causeOf(error)})`);
      }
      this.#seen.add(resolve(path));
    }
    return tests;
  }

  async #read(path: string): Promise<string> {
    const fault = faultInPath(basename(path));
    if (fault) throw new Refusal(`the name ${fault}`);
    if (!isWithin(await realpath(dirname(path)), await realpath(path)))
      throw new Refusal("they are outside the plug-in's folder");
    if (!(await stat(path)).isFile()) throw new Refusal("it is no plain file");
    return decodeFile(await readBytes(path, this.#limits.document));
  }

  /** A test file that names no plug-in, or a folder, means the plugin.yaml there. */
  #isFor(text: string, pluginFile: string): boolean {
    const [document] = readDocuments(text, { file: "", limits: this.#limits }).documents;
    const written = new Map(document?.entries()).get("plugin")?.node.value;
    const meant = resolve(dirname(pluginFile), typeof written === "string" ? written.replaceAll("\\", "/") : ".");
    const plugin = resolve(pluginFile);
    return meant === plugin || (meant === dirname(plugin) && PLUGIN_FILE.test(basename(plugin)));
  }
}

function causeOf(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  return error instanceof InvalidInput ? (error.problems[0]?.message ?? "") : systemCause(error);
}
