import type * as wire from "../protocol/index.js";
import { type Link, path } from "./link.js";
import type { CallOptions } from "./patience.js";
import { get, post, put, remove } from "./requests.js";

export class Machines {
  readonly #link: Link;

  constructor(link: Link) {
    this.#link = link;
  }

  /** By name. Those of a deleted queue are among them until they are terminated. */
  list(options: CallOptions & { readonly pageSize?: number } = {}): AsyncGenerator<wire.ManagedMachine, void> {
    return this.#link.items("/machines", { limit: options.pageSize }, options);
  }

  /** A managed queue's machines, and how many it wants. */
  async ofQueue(queue: string, options?: CallOptions): Promise<wire.Fleet> {
    return this.#link.json(get(path`/queues/${queue}/machines`), options);
  }

  /** Holds until the number in the queue's document changes. Null goes back to that. */
  async request(queue: string, requested: number | null, options?: CallOptions): Promise<wire.Fleet> {
    return this.#link.json(put(path`/queues/${queue}/machines`, { requested }), options);
  }

  /** It is drained first. Its queue makes another if it needs one. */
  async terminate(name: string, options?: CallOptions): Promise<wire.ManagedMachine> {
    return this.#link.json(post(path`/machines/${name}/terminate`), options);
  }

  /** For one whose provider no longer answers. Whatever is left of it there stays. */
  async forget(name: string, options?: CallOptions): Promise<void> {
    await this.#link.json(remove(path`/machines/${name}`), options);
  }
}
