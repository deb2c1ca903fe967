import type { Logger } from "pino";
import type { Clock } from "../runner/index.js";
import type { Store } from "../store/index.js";
import type { HostSettings } from "./settings.js";
import type { Vault } from "./vault.js";

export type Log = Pick<Logger, "debug" | "info" | "warn" | "error">;

/** What every part of a host stands on. */
export interface Services {
  readonly settings: HostSettings;
  readonly store: Store;
  readonly vault: Vault;
  readonly clock: Clock;
  readonly log: Log;
}
