// Holds a document against its schema. Each fault is reported and then repaired in the tree (a misspelt key is
// renamed, anything else is taken out), so that one pass also finds the problems that only show in a valid shape.
import type * as z from "zod";
import { listWords, nearest, suggest } from "./nearest.js";
import { Place } from "./place.js";
import { type TreeNode, childOf, toData } from "./tree.js";

type Issue = z.core.$ZodIssue;

const ROUNDS = 20;

/** What of the document fits `schema`, or undefined if nothing does. Problems go to the document's source. */
export function checkDocument<T>(document: Place, schema: z.ZodType<T>): T | undefined {
  for (let round = 0; round < ROUNDS; round++) {
    const result = schema.safeParse(toData(document.node), { error: listKnownKeys });
    if (result.success) return result.data;
    // Paths hold list indexes, so every fault is located before any is repaired.
    const repairs = result.error.issues.flatMap(likeliest).flatMap((issue) => report(document, issue));
    if (repairs.length === 0) break;
    for (const repair of repairs) repair();
  }
  return undefined;
}

/** Only here does zod tell which schema a key was held against, so its keys travel in the message. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === "unrecognized_keys" ? Object.keys((issue.inst as z.ZodObject).shape).join(" ") : undefined;
}

/** Our unions differ by shape (text, list or map), so the branch of the value's shape is the one that was meant. */
function likeliest(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const meant = issue.errors.find((branch) => !wrongShape(branch));
  return meant ? meant.flatMap((inner) => likeliest({ ...inner, path: [...issue.path, ...inner.path] })) : [issue];
}

function wrongShape(branch: readonly Issue[]): boolean {
  return branch.some((issue) => issue.path.length === 0 && shapesWanted(issue).length > 0);
}

const SHAPES: Readonly<Record<string, string>> = {
  string: "text",
  array: "a list",
  object: "a map",
  record: "a map",
  boolean: "true or false",
  number: "a whole number",
  int: "a whole number",
};

function shapesWanted(issue: Issue): string[] {
  if (issue.code === "invalid_type") return [SHAPES[issue.expected] ?? issue.expected];
  if (issue.code !== "invalid_union" || !issue.errors.every(wrongShape)) return [];
  return [...new Set(issue.errors.flat().flatMap(shapesWanted))];
}

type Repair = () => void;

function report(document: Place, issue: Issue): Repair[] {
  const nodes = [document.node];
  for (const key of issue.path) {
    const child = childOf(nodes[0] as TreeNode, key);
    if (!child) break;
    nodes.unshift(child);
  }
  const [node, parent] = nodes as [TreeNode, TreeNode?];
  const path = issue.path.slice(0, nodes.length - 1);
  const place = new Place(document.source, node);
  if (issue.code === "unrecognized_keys") {
    return issue.keys.map((key) => reportUnknownKey(place, key, nameOf(path), issue.message.split(" ")));
  }
  const missing = issue.path[path.length];
  if (missing !== undefined) {
    const misspelt = place.entries().some(([key]) => nearest(key, [String(missing)]));
    if (misspelt) return [];
    place.lacks(`${nameOf(path)} needs "${String(missing)}"`, { fix: choicesOf(issue, "") });
  } else if (issue.code === "invalid_key") {
    place.key.error(issue.issues[0]?.message ?? issue.message);
  } else {
    reportValue(place, nameOf(path), issue);
  }
  return parent ? [() => remove(parent, node)] : [];
}

function reportUnknownKey(place: Place, key: string, owner: string, known: readonly string[]): Repair {
  const { node, key: keyPlace } = place.at(key);
  keyPlace.error(`"${key}" is not a key of ${owner}`, { fix: suggest(key, known) });
  return () => {
    const entries = place.node.value as Map<string, TreeNode>;
    const meant = nearest(key, known);
    remove(place.node, node);
    if (meant !== undefined && !entries.has(meant)) entries.set(meant, node);
  };
}

function reportValue(place: Place, name: string, issue: Issue): void {
  const { value } = place.node;
  const choices = choicesOf(issue, typeof value === "string" ? value : "");
  const shapes = shapesWanted(issue);
  if (value === null) place.error(`${name} has no value`, { fix: choices });
  else if (choices !== undefined) place.error(`${name} cannot be ${describe(value, true)}`, { fix: choices });
  else if (shapes.length > 0) {
    const fix =
      value instanceof Map && shapes.includes("text")
        ? 'Text that holds ": " or starts with { needs quotes.'
        : undefined;
    place.error(`${name} must be ${listWords(shapes, "or")}, not ${describe(value, false)}`, { fix });
  } else if (issue.code === "too_small" && issue.origin !== "number") place.lacks(`${name} cannot be empty`);
  else place.error(`${name} ${issue.message}`);
}

function choicesOf(issue: Issue, written: string): string | undefined {
  const choices = issue.code === "invalid_value" ? issue.values : "options" in issue ? issue.options : undefined;
  return choices && suggest(written, choices.map(String));
}

/** Text is quoted only where it was to be one of a few words: elsewhere it can be a secret. */
function describe(value: NonNullable<TreeNode["value"]>, quote: boolean): string {
  if (typeof value === "string") return quote ? `"${value}"` : "this text";
  return value instanceof Map ? "a map" : "a list";
}

function nameOf(path: readonly PropertyKey[]): string {
  const last = path.at(-1);
  if (last === undefined) return "this file";
  return typeof last === "number" ? `item ${last + 1} of ${nameOf(path.slice(0, -1))}` : `"${String(last)}"`;
}

function remove(parent: TreeNode, child: TreeNode): void {
  const { value } = parent;
  parent.removed ??= [];
  if (Array.isArray(value)) parent.value = value.filter((item) => item !== child);
  if (!(value instanceof Map)) return;
  for (const [key, node] of value) if (node === child && value.delete(key)) parent.removed.push(key);
}
