import type * as wire from "../protocol/index.js";
import { type Link, path } from "./link.js";
import type { CallOptions } from "./patience.js";

export class Workers {
  readonly #link: Link;

  constructor(link: Link) {
    this.#link = link;
  }

  /** Hosts and workers by name, also those that have left. */
  list(options: CallOptions & { readonly pageSize?: number } = {}): AsyncGenerator<wire.WorkerStatus, void> {
    return this.#link.items("/workers", { limit: options.pageSize }, options);
  }

  async get(name: string, options?: CallOptions): Promise<wire.WorkerDetail> {
    return this.#link.json({ method: "GET", path: path`/workers/${name}` }, options);
  }

  /** Of one that is not up. The runs that wait for its return end as interrupted. */
  async remove(name: string, options?: CallOptions): Promise<wire.WorkerRemoval> {
    return this.#link.json({ method: "DELETE", path: path`/workers/${name}` }, options);
  }
}
