import type * as wire from "../protocol/index.js";
import { type Link, path } from "./link.js";
import type { CallOptions } from "./patience.js";
import { get, post } from "./requests.js";

/** How queues stand. Their documents are read and written as those of any kind. */
export class Queues {
  readonly #link: Link;

  constructor(link: Link) {
    this.#link = link;
  }

  /** By name. */
  list(options: CallOptions & { readonly pageSize?: number } = {}): AsyncGenerator<wire.QueueSummary, void> {
    return this.#link.items("/queue-status", { limit: options.pageSize }, options);
  }

  async get(name: string, options?: CallOptions): Promise<wire.QueueStatus> {
    return this.#link.json(get(path`/queues/${name}/status`), options);
  }

  start(name: string, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#act(name, "start", options);
  }

  /** Its runs wait, and those under way go on. */
  stop(name: string, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#act(name, "stop", options);
  }

  open(name: string, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#act(name, "open", options);
  }

  /** It takes no new run. */
  close(name: string, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#act(name, "close", options);
  }

  /** Sets its historical counters to zero. */
  reset(name: string, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#act(name, "reset", options);
  }

  async #act(name: string, action: wire.QueueAction, options?: CallOptions): Promise<wire.QueueSummary> {
    return this.#link.json(post(path`/queues/${name}/${action}`), options);
  }
}
