import { type WsdlSource, gatherDocuments } from "./documents.js";
import type { Downloader } from "./download.js";
import { type FileStamp, isUnchanged } from "./files.js";
import { type Wsdl, describe } from "./wsdl.js";

type Source = WsdlSource & { readonly network?: Downloader };

interface Entry {
  readonly wsdl: Wsdl;
  readonly files: readonly FileStamp[];
  readonly size: number;
}

export interface WsdlCacheBounds {
  readonly entries: number;
  /** Bytes of source text. The newest entry stays even if it alone is larger. */
  readonly size: number;
}

/** The WSDLs that were used last. A file is read again when it changes; a URL is fetched once for each set of credentials. */
export class WsdlCache {
  readonly #bounds: WsdlCacheBounds;
  /** The least recently used comes first. */
  readonly #entries = new Map<string, Entry>();
  readonly #loading = new Map<string, Promise<Entry>>();

  constructor({ entries = 64, size = 16 * 1024 * 1024 }: Partial<WsdlCacheBounds> = {}) {
    this.#bounds = { entries, size };
  }

  /** Throws a Refusal if the WSDL cannot be had. The next call then tries again. */
  async get(source: Source): Promise<Wsdl> {
    const key = JSON.stringify([source.pluginFolder, source.wsdl, source.limit, source.network?.identity]);
    const entry = (await this.#current(key)) ?? (await this.#load(key, source));
    this.#remember(key, entry);
    return entry.wsdl;
  }

  async #current(key: string): Promise<Entry | undefined> {
    const entry = this.#entries.get(key);
    return entry && (await Promise.all(entry.files.map(isUnchanged))).every(Boolean) ? entry : undefined;
  }

  async #load(key: string, source: Source): Promise<Entry> {
    const underWay = this.#loading.get(key);
    if (underWay) return (await share(underWay, source)) ?? load(source);
    const loading = load(source).finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    return loading;
  }

  #remember(key: string, entry: Entry): void {
    this.#entries.delete(key);
    this.#entries.set(key, entry);
    let total = [...this.#entries.values()].reduce((sum, { size }) => sum + size, 0);
    for (const [oldest, { size }] of this.#entries) {
      if (oldest === key || (this.#entries.size <= this.#bounds.entries && total <= this.#bounds.size)) return;
      this.#entries.delete(oldest);
      total -= size;
    }
  }
}

async function load(source: WsdlSource): Promise<Entry> {
  const documents = await gatherDocuments(source);
  return { wsdl: describe(documents), files: documents.files, size: documents.size };
}

/** Waits for another call's load, within this call's own time. Its failure is not ours: it may just have been aborted. */
async function share(loading: Promise<Entry>, { network }: Source): Promise<Entry | undefined> {
  const loaded = loading.catch(() => undefined);
  if (!network) return loaded;
  const done = new AbortController();
  try {
    return await Promise.race([loaded, network.expiry(done.signal).then(() => undefined)]);
  } finally {
    done.abort();
  }
}
