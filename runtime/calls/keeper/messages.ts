// What a host and its own keeper tell each other, as lines of JSON. Whatever must outlast either is in the record.
import type { CommandPlan } from "../command/plan.js";
import type { TimeLimit } from "../command/stop.js";

export interface Account {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  /** Every group of the user, `gid` among them. */
  readonly groups: readonly number[];
  readonly home: string;
}

/** The keeper's only argument. */
export interface KeeperSettings {
  readonly folder: string;
  /** The keeper starts commands only while this file exists. */
  readonly lease: string;
  readonly boot: string;
  readonly account?: Account;
}

export interface StartOrder {
  readonly start: string;
  readonly plan: CommandPlan;
  readonly timeLimit?: TimeLimit;
  /** How many bytes of output to keep as the head, and again as the tail. Without it, all are kept. */
  readonly half?: number;
  /** How many bytes of standard output to keep in any case. */
  readonly body: number;
}

export type KeeperOrder = StartOrder | { readonly abort: string };

/** The record of `id` has changed, or with `refused`, could not be made. */
export interface KeeperNotice {
  readonly id: string;
  readonly refused?: string;
}
