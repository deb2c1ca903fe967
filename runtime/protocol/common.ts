import * as z from "zod";

export const API_ROOT = "/api/v1";

/** Each may do all that those before it may. */
export const ROLES = ["viewer", "operator", "author", "admin"] as const;
export type Role = (typeof ROLES)[number];
export const roleSchema = z.enum(ROLES);

export function includesRole(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

export const instant = z.iso.datetime();

export interface Page<Item> {
  readonly items: readonly Item[];
  /** The `after` of the next page. */
  readonly next: string | null;
}

export function pageOf<Item>(item: z.ZodType<Item>): z.ZodType<Page<Item>> {
  return z.object({
    items: z.array(item),
    next: z.string().nullable().describe("Give this as `after` for the next page. Null on the last."),
  });
}

export const pageQuery = {
  limit: z.coerce.number().int().min(1).max(1000).default(100).describe("The most items on a page."),
  after: z.string().optional().describe("The `next` of the page before."),
};

/** `found` was asked for with one item more than `limit`, which tells whether there is another page. */
export function toPage<Item>(found: readonly Item[], limit: number, keyOf: (item: Item) => string): Page<Item> {
  const items = found.slice(0, limit);
  const last = items.at(-1);
  return { items, next: found.length > limit && last !== undefined ? keyOf(last) : null };
}

export const problemSchema = z
  .object({
    severity: z.enum(["error", "warning"]),
    message: z.string(),
    fix: z.string().optional().describe("What to do about it."),
    path: z.string().optional().describe("Its place in the request, such as `with.report`."),
    file: z.string().optional(),
    line: z.int().optional(),
    column: z.int().optional(),
    length: z.int().optional(),
    excerpt: z.string().optional().describe("The line as written, unless it may hold a secret."),
  })
  .meta({ id: "Problem" });

/** The body of every error: RFC 9457. */
export const failureSchema = z
  .object({
    title: z.string(),
    status: z.int(),
    detail: z.string(),
    problems: z.array(problemSchema).optional().describe("All that is wrong with the input."),
  })
  .meta({ id: "Failure" });
export type Failure = z.output<typeof failureSchema>;
