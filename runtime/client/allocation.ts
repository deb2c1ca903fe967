import type * as wire from "../protocol/index.js";
import type { Link } from "./link.js";
import type { CallOptions } from "./patience.js";
import { get, post, put } from "./requests.js";

/** As long as the host gives its planner. */
const PLANNING = 180_000;

export type PlanEntryFilter = {
  /** A business date. Default: today. */
  readonly date?: string;
  readonly queue?: string;
  readonly job?: string;
};

/** Heuristic allocation: the plan of which member of a queue takes which start. */
export class Allocation {
  readonly #link: Link;

  constructor(link: Link) {
    this.#link = link;
  }

  settings(options?: CallOptions): Promise<wire.Allocation> {
    return this.#link.json(get("/allocation"), options);
  }

  /** For the whole installation. What is left out stays as it is. */
  configure(change: wire.AllocationChange, options?: CallOptions): Promise<wire.Allocation> {
    return this.#link.json(put("/allocation", change), options);
  }

  plan(date?: string, options?: CallOptions): Promise<wire.AllocationPlan> {
    return this.#link.json({ ...get("/allocation/plan"), query: { date } }, options);
  }

  /** Of today or tomorrow. The old plan holds until the new one is ready, and overrides stay. */
  replan(date?: string, options?: CallOptions): Promise<wire.AllocationPlan> {
    return this.#link.json({ ...post("/allocation/plan", { date }), takes: PLANNING }, options);
  }

  /** In the order of time. */
  entries(
    filter: PlanEntryFilter = {},
    options: CallOptions & { readonly pageSize?: number } = {},
  ): AsyncGenerator<wire.PlanEntry, void> {
    return this.#link.items("/allocation/entries", { ...filter, limit: options.pageSize }, options);
  }

  override(override: wire.PlanOverride, options?: CallOptions): Promise<wire.PlanEntry> {
    return this.#link.json(put("/allocation/override", override), options);
  }
}
