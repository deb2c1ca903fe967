import * as z from "zod";
import { userNameSchema } from "./access.js";
import { type Role, ROLES, instant, roleSchema } from "./common.js";

/** What can be done with a document, each with the least role that it takes. */
export const LEAST_ROLES = {
  read: "viewer",
  write: "author",
  delete: "author",
  use: "operator",
  manage: "operator",
  trigger: "operator",
  "trigger-with-parameters": "operator",
  "take-ownership": "author",
  "change-permissions": "author",
  "read-variables": "viewer",
} as const satisfies Record<string, Role>;
export type Permission = keyof typeof LEAST_ROLES;
export const ALL_PERMISSIONS = Object.keys(LEAST_ROLES) as Permission[];
/** Those that every kind has. */
export const PERMISSIONS: Permission[] = ALL_PERMISSIONS.filter((permission) => permission !== "read-variables");
const permissionSchema = z.enum(ALL_PERMISSIONS);

export function permissionsOf(kind: string): Permission[] {
  return kind === "queue" ? ALL_PERMISSIONS : PERMISSIONS;
}

/** What an entry can name: the permissions, and two that stand for several. */
export type Grant = Permission | "modify" | "full-control";
export const GRANTS: readonly Grant[] = ["read", "write", "modify", ...ALL_PERMISSIONS.slice(2), "full-control"];

export const MOST_ENTRIES = 200;
export const MOST_MEMBERS = 10_000;
export const MOST_ASKED = 1000;

const placeSchema = z.strictObject({
  kind: z.string().max(100),
  name: z.string().max(400).describe("The root is the folder with an empty name."),
});
export type Place = z.output<typeof placeSchema>;

const entrySchema = z
  .strictObject({
    effect: z.enum(["allow", "deny"]),
    to: z
      .string()
      .max(200, "must have at most 200 characters")
      .regex(
        new RegExp(`^(everyone|role:(${ROLES.join("|")})|(user|group|token):\\P{C}+)$`, "u"),
        `must be user:NAME, group:NAME, token:NAME, everyone, or role: and one of ${ROLES.join(", ")}`,
      ),
    permissions: z.array(z.enum(GRANTS)).min(1, "must name a permission").max(GRANTS.length),
  })
  .meta({ id: "AccessEntry" });
export type AccessEntry = z.output<typeof entrySchema>;

const listKeys = {
  inherit: z.boolean().default(true).describe("Whether the entries of the folders around it count too."),
  entries: z.array(entrySchema).max(MOST_ENTRIES, `must have at most ${MOST_ENTRIES} entries`),
};
export type AccessList = { readonly inherit: boolean; readonly entries: readonly AccessEntry[] };

export const listChangeSchema = z.strictObject({
  ...listKeys,
  version: z.int().min(0).optional().describe("The `version` that it must still have."),
});
export type ListChange = z.input<typeof listChangeSchema>;

const placedEntrySchema = z.object({ ...entrySchema.shape, from: placeSchema });
export type PlacedEntry = z.output<typeof placedEntrySchema>;

export const listSummarySchema = z
  .object({
    ...placeSchema.shape,
    ...listKeys,
    owner: z.string().nullable().describe("`user:NAME` or `token:NAME`."),
    version: z.int().describe("Changes with the list and with its owner."),
  })
  .meta({ id: "AccessListSummary" });
export type ListSummary = z.output<typeof listSummarySchema>;

export const protectionSchema = z
  .object({
    ...listSummarySchema.shape,
    inherited: z.array(placedEntrySchema).describe("The nearest folder's first. Empty without `inherit`."),
    may: z.array(permissionSchema).describe("What the caller may do here."),
  })
  .meta({ id: "Protection" });
export type Protection = z.output<typeof protectionSchema>;

export const effectiveAccessSchema = z
  .object({
    of: z.string(),
    role: roleSchema,
    groups: z.array(z.string()),
    permissions: z.array(z.object({ permission: permissionSchema, allowed: z.boolean(), why: z.string() })),
  })
  .meta({ id: "EffectiveAccess" });
export type EffectiveAccess = z.output<typeof effectiveAccessSchema>;

export const defaultListChangeSchema = z.strictObject(listKeys);
export const defaultListSchema = z.object({ kind: z.string(), ...listKeys }).meta({ id: "DefaultList" });
export type DefaultList = z.output<typeof defaultListSchema>;

export const permissionQuestionSchema = z.strictObject({
  documents: z.array(placeSchema).max(MOST_ASKED).default([]),
  runs: z.array(z.string().max(100)).max(MOST_ASKED).default([]).describe("Their ids."),
});
export type PermissionQuestion = z.input<typeof permissionQuestionSchema>;

export const permissionAnswerSchema = z
  .object({ documents: z.array(z.array(permissionSchema)), runs: z.array(z.array(permissionSchema)) })
  .meta({ id: "PermissionAnswer", description: "What the caller may do with each, in the order of the question." });
export type PermissionAnswer = z.output<typeof permissionAnswerSchema>;

export const groupNameSchema = userNameSchema;

export const memberSchema = z
  .string()
  .max(200, "must have at most 200 characters")
  .regex(/^(user|token):\P{C}+$/u, "must be user:NAME or token:NAME");
const members = z.array(memberSchema).max(MOST_MEMBERS, `must have at most ${MOST_MEMBERS} members`).optional();
const line = z
  .string()
  .max(500, "must have at most 500 characters")
  .regex(/^[^\p{Cc}\p{Cs}]*$/u, "must be one line of text");

/** What is left out stays as it is. */
export const groupChangeSchema = z.strictObject({
  description: line.optional(),
  members: members.describe("All of them, each as `user:NAME` or `token:NAME`."),
  add: members.describe("Further members."),
  remove: members.describe("Those who are to be members no longer."),
  claims: z
    .array(line.min(1, "cannot be empty"))
    .max(100, "must name at most 100 groups")
    .optional()
    .describe("The OpenID provider's groups whose members are members of this."),
});
export type GroupChange = z.output<typeof groupChangeSchema>;

export const groupSchema = z
  .object({
    name: z.string(),
    description: z.string(),
    members: z.array(z.string()),
    claims: z.array(z.string()),
    providedMembers: z.array(z.string()).describe("The users who had one of its `claims` at their last login."),
    createdAt: instant,
  })
  .meta({ id: "Group" });
export type Group = z.output<typeof groupSchema>;

export const ROOT: Place = { kind: "folder", name: "" };

/** As it reads in a sentence. */
export function describePlace({ kind, name }: Place): string {
  return kind === "folder" && name === "" ? "the root" : `the ${kind} "${name}"`;
}
