// What lists mean. Sets of permissions are bits, since a list of runs asks about thousands of names.
import {
  ALL_PERMISSIONS,
  type AccessEntry,
  type AccessList,
  type Grant,
  type Permission,
  type Place,
} from "../../protocol/index.js";
import type { Principal } from "../principal.js";

/** The root's list until somebody sets one: the role alone decides, and owners and administrators set the lists. */
export const FIRST_ROOT_LIST: AccessList = {
  inherit: true,
  entries: [
    { effect: "allow", to: "everyone", permissions: ["modify", "delete", "use", "manage", "trigger-with-parameters"] },
    { effect: "allow", to: "role:admin", permissions: ["full-control"] },
  ],
};

export const BITS = Object.fromEntries(ALL_PERMISSIONS.map((each, index) => [each, 1 << index])) as Record<
  Permission,
  number
>;
export const ALL = (1 << ALL_PERMISSIONS.length) - 1;

export function bitsOf({ effect, permissions }: AccessEntry): number {
  const bits = (grant: Grant): number => {
    if (grant === "full-control") return ALL;
    const reading = BITS.read | BITS["read-variables"];
    if (grant === "read") return reading;
    if (grant === "modify") return reading | BITS.write;
    // To start with values is more than to start.
    const coversBoth = grant === (effect === "allow" ? "trigger-with-parameters" : "trigger");
    return coversBoth ? BITS.trigger | BITS["trigger-with-parameters"] : BITS[grant];
  };
  return permissions.reduce((sum, grant) => sum | bits(grant), 0);
}

/** What the entries that count at a place say of somebody. */
export interface Tally {
  readonly allowed: number;
  readonly denied: number;
}
export const NOTHING: Tally = { allowed: 0, denied: 0 };

export function tallied(around: Tally, list: AccessList | undefined, known: ReadonlySet<string>): Tally {
  if (!list) return around;
  let { allowed, denied } = list.inherit ? around : NOTHING;
  for (const entry of list.entries) {
    if (!known.has(entry.to)) continue;
    if (entry.effect === "allow") allowed |= bitsOf(entry);
    else denied |= bitsOf(entry);
  }
  return { allowed, denied };
}

/** Deny wins, and what cannot be read does not exist for any other purpose. */
export function granted({ allowed, denied }: Tally): number {
  const left = allowed & ~denied;
  return left & BITS.read ? left : 0;
}

export function isRoot({ kind, name }: Place): boolean {
  return kind === "folder" && name === "";
}

/** How lists name a principal. */
export function trusteeOf(name: string): string {
  return name.startsWith("token:") ? name : `user:${name}`;
}

export const ONLY_INHERITS: AccessList = { inherit: true, entries: [] };

export function listIn(row: Place & { readonly list?: string | null }): AccessList {
  return row.list ? (JSON.parse(row.list) as AccessList) : isRoot(row) ? FIRST_ROOT_LIST : ONLY_INHERITS;
}

/** Null for the list that a place has anyway. */
export function textOfList({ kind, name }: Place, { inherit, entries }: AccessList): string | null {
  const text = JSON.stringify({ inherit: inherit || isRoot({ kind, name }), entries });
  return text === JSON.stringify(listIn({ kind, name })) ? null : text;
}

/** All the names by which an entry can mean a principal. */
export function namesOf({ name, role }: Principal, groups: readonly string[]): Set<string> {
  return new Set(["everyone", `role:${role}`, trusteeOf(name), ...groups.map((group) => `group:${group}`)]);
}
