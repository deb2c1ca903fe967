// Puts into words why somebody has a permission, or lacks it. The verdict itself is that of the one check.
import {
  type EffectiveAccess,
  LEAST_ROLES,
  type Permission,
  type PlacedEntry,
  type Protection,
  describePlace,
  includesRole,
  permissionsOf,
} from "../../protocol/index.js";
import type { Rights } from "./rights.js";
import { BITS, bitsOf, namesOf, trusteeOf } from "./rules.js";

export function explain(protection: Protection, rights: Rights, groups: string[]): EffectiveAccess {
  const { kind, name, owner, entries, inherited } = protection;
  const [place, trustee, known] = [{ kind, name }, trusteeOf(rights.name), namesOf(rights, groups)];
  const relevant = [...entries.map((entry) => ({ ...entry, from: place })), ...inherited].filter(({ to }) =>
    known.has(to),
  );
  const find = (effect: string, permission: Permission): PlacedEntry | undefined =>
    relevant.find((entry) => entry.effect === effect && bitsOf(entry) & BITS[permission]);
  const where = ({ to, from }: PlacedEntry): string =>
    `to ${to} ${from === place ? "here" : `on ${describePlace(from)}`}`;
  function reasonFor(permission: Permission, allowed: boolean): string {
    if (!includesRole(rights.role, LEAST_ROLES[permission])) return `It takes the ${LEAST_ROLES[permission]} role`;
    if (owner === trustee) return "The owner has full control";
    if (permission === "take-ownership" && rights.role === "admin") return "An administrator can always take ownership";
    const [denial, grant] = [find("deny", permission), find("allow", permission)];
    if (denial) return `Denied ${where(denial)}`;
    if (!grant) return "No entry allows it";
    if (allowed) return `Allowed ${where(grant)}`;
    return `It takes ${rights.may("read", place) ? "read-variables" : "read"} as well`;
  }
  const permissions = permissionsOf(kind).map((permission) => {
    const allowed = rights.may(permission, place);
    return { permission, allowed, why: reasonFor(permission, allowed) };
  });
  return { of: trustee, role: rights.role, groups, permissions };
}
