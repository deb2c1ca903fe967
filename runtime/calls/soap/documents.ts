// Gathers a WSDL and everything that it imports.
import { posix, resolve } from "node:path";
import { unescape } from "node:querystring";
import { pathToFileURL } from "node:url";
import type { Element } from "@xmldom/xmldom";
import { Refusal, formatSize } from "../../definitions/index.js";
import { type Downloader, httpUrl } from "./download.js";
import { type FileStamp, readPluginFile } from "./files.js";
import { Unavailable, asRefusal } from "./refusals.js";
import { type SchemaDocument, isBuiltIn } from "./schemas.js";
import { NAMESPACES, attribute, children, parseRoot } from "./xml.js";

const MOST_DOCUMENTS = 1000;

export interface WsdlSource {
  /** A URL, or a path from the plug-in's folder. */
  readonly wsdl: string;
  readonly pluginFolder: string;
  /** In bytes, for all documents together. */
  readonly limit: number;
  /** Without one, a URL throws `NeedsNetwork`. */
  readonly network?: Pick<Downloader, "download">;
}

export interface WsdlDocuments {
  readonly definitions: readonly Element[];
  readonly schemas: readonly SchemaDocument[];
  readonly files: readonly FileStamp[];
  readonly size: number;
}

interface Loaded {
  readonly root: Element;
  /** Where it really came from, which is what its imports are relative to. */
  readonly from: URL;
}

export class NeedsNetwork extends Error {}

export async function gatherDocuments(source: WsdlSource): Promise<WsdlDocuments> {
  const gathering = new Gathering(source);
  await gathering.visit(httpUrl(source.wsdl) ?? pathToFileURL(resolve(source.pluginFolder, source.wsdl)));
  return gathering;
}

class Gathering implements WsdlDocuments {
  readonly definitions: Element[] = [];
  readonly schemas: SchemaDocument[] = [];
  readonly files: FileStamp[] = [];
  size = 0;
  readonly #source: WsdlSource;
  readonly #loaded = new Map<string, Loaded>();

  constructor(source: WsdlSource) {
    this.#source = source;
  }

  /** A schema with no namespace of its own takes on `includedInto`. */
  async visit(location: URL, includedInto = ""): Promise<void> {
    const { root, from } = this.#loaded.get(location.href) ?? (await this.#read(location));
    if (root.localName === "schema") return this.#addSchema(root, from, includedInto);
    if (this.definitions.includes(root)) return;
    this.definitions.push(root);
    for (const imported of children(root, "import")) await this.#follow(imported, "location", from);
    for (const types of children(root, "types")) {
      for (const schema of children(types, "schema")) await this.#addSchema(schema, from, "");
    }
  }

  async #addSchema(root: Element, from: URL, includedInto: string): Promise<void> {
    const namespace = attribute(root, "targetNamespace") ?? includedInto;
    if (this.schemas.some((known) => known.root === root && known.namespace === namespace)) return;
    this.schemas.push({ root, namespace });
    for (const link of children(root, "import", "include", "redefine")) {
      await this.#follow(link, "schemaLocation", from, link.localName === "import" ? "" : namespace);
    }
  }

  async #follow(link: Element, key: string, from: URL, includedInto?: string): Promise<void> {
    const written = attribute(link, key);
    if (!written || isBuiltIn(attribute(link, "namespace") ?? "")) return;
    const target = URL.canParse(written, from.href) ? new URL(written, from) : undefined;
    const local = from.protocol === "file:";
    if (!target || !(httpUrl(target.href) ?? (local && target.protocol === "file:"))) {
      const allowed = local ? "a file or an http or https URL" : "an http or https URL";
      throw new Refusal(`${this.#nameOf(from)} imports "${written}", which is not ${allowed}`);
    }
    target.hash = "";
    await this.visit(target, includedInto);
  }

  async #read(location: URL): Promise<Loaded> {
    const isImport = this.#loaded.size > 0;
    try {
      if (this.#loaded.size >= MOST_DOCUMENTS) throw new Refusal(`there are more than ${MOST_DOCUMENTS} imports`);
      const { text, from } = await this.#fetch(location);
      this.size += Buffer.byteLength(text);
      const { limit } = this.#source;
      if (this.size > limit) throw new Refusal(`with it, the WSDL passes the document limit of ${formatSize(limit)}`);
      const loaded = { root: rootOf(text, isImport), from };
      this.#loaded.set(location.href, loaded).set(from.href, loaded);
      return loaded;
    } catch (error) {
      const refusal = asRefusal(error);
      const what = isImport ? "the WSDL's import" : "the WSDL";
      const Kind = refusal instanceof Unavailable ? Unavailable : Refusal;
      throw new Kind(`cannot read ${what} ${this.#nameOf(location)}: ${refusal.message}`, { fix: refusal.fix });
    }
  }

  async #fetch(location: URL): Promise<{ text: string; from: URL }> {
    const { pluginFolder, limit, network } = this.#source;
    if (location.protocol !== "file:") {
      if (!network) throw new NeedsNetwork();
      return network.download(location);
    }
    const { text, stamp } = await readPluginFile(location, pluginFolder, limit);
    this.files.push(stamp);
    return { text, from: location };
  }

  #nameOf(location: URL): string {
    if (location.protocol !== "file:") return location.origin + location.pathname + location.search;
    return unescape(posix.relative(pathToFileURL(this.#source.pluginFolder).pathname, location.pathname));
  }
}

function rootOf(text: string, isImport: boolean): Element {
  const root = parseRoot(text);
  if (root.localName === "definitions" && root.namespaceURI === NAMESPACES.wsdl) return root;
  if (root.localName === "schema" && isImport) return root;
  const fix =
    root.localName === "description" ? "WSDL 2.0 is not read: give the call an endpoint and an envelope." : undefined;
  throw new Refusal(`it begins with <${root.tagName}>, so it is no WSDL 1.1${isImport ? " or schema" : ""}`, {
    fix,
  });
}
