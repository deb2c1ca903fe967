import type { Environment } from "../calls/index.js";
import { DEFAULT_LIMITS, type Limits } from "../definitions/index.js";
import type { OidcSettings } from "./access/provider.js";

/** In the data folder: the records and the unmasked output of commands that are under way. */
export const COMMANDS_FOLDER = "commands";

export interface HostLimits extends Limits {
  /** REST and SOAP calls under way. */
  readonly requests: number;
  /** Commands under way. */
  readonly commands: number;
  /** Calls under way on one connection that has no `maxCalls`. */
  readonly connection: number;
  /** Failed logins in a minute from one address. */
  readonly logins: number;
}

export const DEFAULT_HOST_LIMITS: HostLimits = {
  ...DEFAULT_LIMITS,
  requests: 500,
  commands: 200,
  connection: 100,
  logins: 10,
};

export const DEFAULT_PATIENCE = 10 * 60_000;

export interface HostSettings {
  /** Default: a host. */
  readonly role?: "host" | "worker";
  readonly name?: string;
  /** It takes no job without a queue. */
  readonly queuedOnly?: boolean;
  /** Milliseconds for which others wait for its return, before the runs that have commands here are interrupted. */
  readonly patience?: number;
  /** The data folder, as an absolute path. */
  readonly folder: string;
  /** Holds the folder of each run. Commands can read it. */
  readonly work: string;
  /** A PostgreSQL URL. */
  readonly database?: string;
  readonly secretKey?: string;
  readonly adminToken?: string;
  readonly oidc?: OidcSettings;
  readonly runAs?: string;
  /** What jobs see of the host's environment. None of these settings is in it. */
  readonly env: Environment;
  readonly limits: HostLimits;
  /** Milliseconds for which a run is kept after its end. */
  readonly history: number;
  /** Where people reach the host, with no "/" at its end. Default: where it listens. */
  readonly publicUrl?: string;
  readonly logsRequests?: boolean;
  /** Of schedules and expressions. Default: the machine's. */
  readonly zone?: string;
  /** When a business day begins, in milliseconds since midnight. */
  readonly newDay?: number;
}
