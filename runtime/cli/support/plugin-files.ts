// The files that go to the host with a plug-in: its WSDL with all that this imports, and its certificates.
// Every viewer can read them there, so nothing from outside the plug-in's folder is sent, and no private key.
import { readFile, realpath, stat } from "node:fs/promises";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { decodeXml, isWithin, systemCause } from "../../calls/index.js";
import { type Limits, type Place, Refusal, documentTooLarge, importsOf, isUrl } from "../../definitions/index.js";
import { findFiles } from "../../runner/index.js";
import { certificatesIn, holdsPrivateKey } from "./certificates.js";

const KEY_ADVICE = 'Give it in a password attribute of the connection, and write that here, such as "{{key}}".';

/** The text of each, by its path from `folder`. What cannot be sent is reported at the place that names it. */
export async function filesOfPlugins(
  documents: readonly Place[],
  folder: string,
  limits: Limits,
): Promise<ReadonlyMap<string, string>> {
  const files = new PluginFiles(resolve(folder), limits.document);
  for (const call of documents
    .flatMap((each) => (Array.isArray(each.node.value) ? each.items() : each))
    .filter((document) => needsFiles(document))
    .flatMap(callsIn)) {
    const settings = new Map(call.entries());
    await files.addWsdl(settings.get("wsdl"));
    for (const [name, place] of settings.get("tls")?.entries() ?? []) await files.addTls(name, place);
  }
  return files.texts;
}

/** A document with a `files` key, as `get --json` prints it, has them all already. */
export function needsFiles(document: Place, wanted = "plugin"): boolean {
  const keys = new Map(document.entries());
  const kind = keys.get("kind")?.node.value ?? "plugin";
  return typeof kind === "string" && kind.toLowerCase() === wanted && !keys.has("files");
}

/** The settings of each REST or SOAP call, and of each preset. */
function callsIn(place: Place): Place[] {
  const within = place.entries().flatMap(([key, child]) => {
    if (key === "presets") return child.entries().map(([, preset]) => preset);
    return key === "rest" || key === "soap" ? [child] : callsIn(child);
  });
  return [...within, ...place.items().flatMap(callsIn)];
}

class PluginFiles {
  readonly texts = new Map<string, string>();
  readonly #folder: string;
  readonly #limit: number;

  constructor(folder: string, limit: number) {
    this.#folder = folder;
    this.#limit = limit;
  }

  async addWsdl(place: Place | undefined): Promise<void> {
    const written = place?.node.value;
    if (!place || typeof written !== "string" || isUrl(written)) return;
    // Which file a template means is known only when a job runs.
    const paths = written.includes("{{") ? findFiles(this.#folder, /\.(wsdl|xsd)$/i) : [resolve(this.#folder, written)];
    const wanted = new Set(paths);
    for (const path of wanted) {
      await this.#add(path, place, async (bytes) => {
        const text = await decodeXml(bytes);
        if (holdsPrivateKey(text)) throw new Refusal("it holds a private key, which every viewer could read");
        for (const location of importsOf(text)) wanted.add(resolve(dirname(path), location));
        return text;
      });
    }
  }

  async addTls(name: string, place: Place): Promise<void> {
    const written = place.node.value;
    if (!["ca", "cert", "key"].includes(name) || typeof written !== "string" || written.includes("{{")) return;
    // A full path is one on the host's machine.
    if (isAbsolute(written)) return;
    if (name === "key" || holdsPrivateKey(written)) {
      place.error("a private key is not sent to the host, where every viewer could read it", { fix: KEY_ADVICE });
    } else if (!written.includes("-----BEGIN ")) {
      await this.#add(resolve(this.#folder, written), place, (bytes) => {
        const certificates = certificatesIn(bytes);
        if (certificates !== undefined && !holdsPrivateKey(bytes)) return certificates;
        if (certificates === undefined && name === "ca") throw new Refusal("it holds no certificate");
        const what = certificates === undefined ? "it is no plain certificate, and may hold" : "it holds";
        throw new Refusal(`${what} a private key, which every viewer could read`, { fix: KEY_ADVICE });
      });
    }
  }

  async #add(path: string, place: Place, textOf: (bytes: Buffer) => string | Promise<string>): Promise<void> {
    const name = relative(this.#folder, path).replaceAll(sep, "/");
    if (this.texts.has(name)) return;
    try {
      this.texts.set(name, await textOf(await readWithin(this.#folder, path, this.#limit, "plug-in")));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      place.error(`${name} cannot be sent: ${error.message}`, { fix: error.fix });
    }
  }
}

/** Throws a Refusal, also for a file that is not in `folder` or below it. */
export async function readWithin(folder: string, path: string, limit: number, owner: string): Promise<Buffer> {
  try {
    if (!isWithin(folder, path) || !isWithin(await realpath(folder), await realpath(path)))
      throw new Refusal(`it is outside the ${owner}'s folder`, { fix: "Copy it into that folder." });
    const stats = await stat(path);
    if (!stats.isFile()) throw new Refusal("it is not a file");
    if (stats.size > limit) throw documentTooLarge(limit);
    return await readFile(path);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(systemCause(error));
  }
}
