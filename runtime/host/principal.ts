import type { Role } from "../protocol/index.js";

/** Who makes a request. */
export interface Principal {
  /** As the audit trail names it: a user's name, or `token:NAME`. */
  readonly name: string;
  readonly role: Role;
}
