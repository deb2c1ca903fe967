// Holds a document against its schema. Each fault is reported and then repaired in the tree (a misspelt key is
// renamed, anything else is taken out), so that one pass also finds the problems that only show in a valid shape.
import type * as z from "zod";
import { nearest, suggest } from "./nearest.js";
import { Place } from "./place.js";
import { hasErrors } from "./problem.js";
import { Repairs } from "./repairs.js";
import { type Issue, choicesOf, likeliest, reportValue } from "./schema-issue.js";
import { Slices } from "./slices.js";
import { type TreeNode, childOf, toData } from "./tree.js";

const ROUNDS = 20;
const MOST_FAULTS = 2000;

/** What of the document fits `schema`, or undefined if nothing does. Problems go to the document's source. */
export function checkDocument<T>(document: Place, schema: z.ZodType<T>, whole = "this file"): T | undefined {
  const reported = new Set<string>();
  for (let round = 0; round < ROUNDS; round++) {
    // A repair can bring more of the tree into view.
    if (reportFlood(document, schema, whole, reported)) return undefined;
    const result = schema.safeParse(toData(document.node), { error: listKnownKeys });
    if (result.success) return result.data;
    // Paths hold list indexes, so every fault is located before any is repaired.
    const repairs = new Repairs();
    // Strangers come first: one of them can be the key that seems to be missing.
    const issues = result.error.issues.flatMap(likeliest).sort((a, b) => rank(a) - rank(b));
    for (const issue of issues) report(document, whole, issue, repairs, reported);
    if (!repairs.apply()) break;
  }
  if (!hasErrors(document.source.problems)) document.error(`${whole} does not have the expected form`);
  return undefined;
}

/** Tells whether there are too many faults to mend. If so, it has reported the first of them. */
function reportFlood(document: Place, schema: z.ZodType, whole: string, reported: Set<string>): boolean {
  const slices = new Slices();
  const found: [TreeNode, Issue][] = [];
  let count = 0;
  for (const slice of slices.of(document.node)) {
    const issues = schema.safeParse(toData(slice), { error: listKnownKeys }).error?.issues ?? [];
    for (const issue of issues.flatMap(likeliest)) {
      const { node } = new Place(document.source, slice).at(...issue.path);
      // What a slice lacks can be in another.
      if (slices.partial.has(node) && issue.code !== "unrecognized_keys") continue;
      found.push([slice, issue]);
      count += issue.code === "unrecognized_keys" ? issue.keys.length : 1;
    }
    if (count <= MOST_FAULTS) continue;
    const repairs = new Repairs();
    for (const [root, issue] of found.sort(([, a], [, b]) => rank(a) - rank(b)))
      report(new Place(document.source, root), whole, issue, repairs, reported);
    document.error(
      `${whole} has over ${MOST_FAULTS} faults, counting those that aliases repeat, so not all of it was checked`,
    );
    return true;
  }
  return false;
}

function rank({ code }: Issue): number {
  return code === "unrecognized_keys" ? 0 : 1;
}

/** Only here does zod tell which schema a key was held against, so its keys travel in the message. */
function listKnownKeys(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === "unrecognized_keys" ? Object.keys((issue.inst as z.ZodObject).shape).join(" ") : undefined;
}

function report(document: Place, whole: string, issue: Issue, repairs: Repairs, reported: Set<string>): void {
  const nodes = [document.node];
  for (const key of issue.path) {
    const child = childOf(nodes[0] as TreeNode, key);
    if (!child) break;
    nodes.unshift(child);
  }
  const [node, parent] = nodes as [TreeNode, TreeNode?];
  const path = issue.path.slice(0, nodes.length - 1);
  const place = new Place(document.source, node);
  const name = nameOf(path, nodes, whole);
  // An alias leads to the same text again, under another name.
  const isNew = (at: TreeNode, key = ""): boolean =>
    reported.size < reported.add(`${at.start} ${issue.code} ${key}`).size;

  const stranger = (key: string, known: readonly string[]): void => {
    const at = place.at(key);
    if (isNew(at.node, key)) at.key.error(`"${key}" is not a key of ${name}`, { fix: adviceOnKey(key, known) });
    repairs.rename(node, key, nearest(key, known));
  };
  if (issue.code === "unrecognized_keys") {
    for (const key of issue.keys) stranger(key, issue.message.split(" "));
    return;
  }
  const missing = issue.path[path.length]?.toString();
  if (missing !== undefined) {
    // Without the key that chooses among a union's maps, zod looks at none of the others.
    const misspelt = "discriminator" in issue ? place.entries().find(([key]) => nearest(key, [missing])) : undefined;
    if (misspelt) stranger(misspelt[0], [missing]);
    if (repairs.supplies(node, missing)) return;
    if (isNew(node, missing)) place.lacks(`${name} needs "${missing}"`, { fix: choicesOf(issue, "") });
  } else if (issue.code === "invalid_key") {
    place.key.error(issue.issues[0]?.message ?? issue.message);
  } else if (!node.guessed && isNew(node)) {
    reportValue(place, name, issue);
  }
  if (parent) repairs.remove(parent, path.at(-1) as string | number);
}

function adviceOnKey(key: string, known: readonly string[]): string | undefined {
  if (/[^\S ]|\p{Cf}/u.test(key)) return "It holds an invisible character, such as a no-break space. Type it again.";
  if (/^\w+:\S/.test(key)) return "Put a blank after the colon.";
  return suggest(key, known);
}

/** `nodes` are those along `path`, from its end back to the document. */
function nameOf(path: readonly PropertyKey[], nodes: readonly TreeNode[], whole: string): string {
  const last = path.at(-1);
  if (last === undefined) return whole;
  if (typeof last !== "number") return `"${String(last)}"`;
  return `item ${(nodes[0]?.index ?? last) + 1} of ${nameOf(path.slice(0, -1), nodes.slice(1), whole)}`;
}
