import type { Catalog } from "../catalog/index.js";
import type { Crew } from "../crew/crew.js";
import type { Errands } from "../crew/errands.js";
import type { Pool } from "../crew/pool.js";
import type { Services } from "../services.js";
import type { Workplace } from "../workplace.js";
import type { Stage } from "./jobs.js";
import type { Slots } from "./slots.js";

/** What all the drives of one host share. */
export interface Engine extends Services {
  readonly catalog: Catalog;
  readonly stage: Stage;
  readonly workplace: Workplace;
  readonly slots: Slots;
  readonly crew: Crew;
  readonly errands: Errands;
  readonly pool: Pool;
  readonly mode: Mode;
  /** To be called after a commit that has made runs due. */
  readonly wake: () => void;
  /** As an operator would. Throws a Rejection if the run has ended. */
  readonly abort: (id: string, actor: string) => Promise<unknown>;
}

export interface Mode {
  /** Where commands reach the API. */
  url: string;
  /** Why no run may make a call. */
  paused: string | undefined;
  draining: boolean;
}
