// Puts what zod finds into an author's words.
import type * as z from "zod";
import { listWords, suggest } from "./nearest.js";
import type { Place } from "./place.js";
import type { TreeNode } from "./tree.js";

export type Issue = z.core.$ZodIssue;

/** Our unions differ by shape (text, list or map), so the branch of the value's shape is the one that was meant. */
export function likeliest(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union" || issue.errors.length === 0) return [issue];
  const meant = issue.errors.find((branch) => !wrongShape(branch));
  return meant ? meant.flatMap((inner) => likeliest({ ...inner, path: [...issue.path, ...inner.path] })) : [issue];
}

function wrongShape(branch: readonly Issue[]): boolean {
  return branch.some((issue) => issue.path.length === 0 && shapesWanted(issue).length > 0);
}

const SHAPES: Readonly<Record<string, readonly string[]>> = {
  string: ["text"],
  array: ["a list"],
  object: ["a map"],
  record: ["a map"],
  boolean: ["true", "false"],
  number: ["a whole number"],
  int: ["a whole number"],
};

function shapesWanted(issue: Issue): readonly string[] {
  if (issue.code === "invalid_type") return SHAPES[issue.expected] ?? [issue.expected];
  if (issue.code !== "invalid_union" || !issue.errors.every(wrongShape)) return [];
  return [...new Set(issue.errors.flat().flatMap(shapesWanted))];
}

export function reportValue(place: Place, name: string, issue: Issue): void {
  const { value } = place.node;
  const choices = choicesOf(issue, typeof value === "string" ? value : "");
  const shapes = shapesWanted(issue);
  if (value === null) {
    place.error(`${name} has no value`, { fix: choices });
  } else if (choices !== undefined) {
    place.error(`${name} cannot be ${describe(value, !place.source.confidential)}`, { fix: choices });
  } else if (shapes.length > 0) {
    const fix = adviceOnShape(value, shapes);
    place.error(`${name} must be ${listWords(shapes, "or")}, not ${describe(value, false)}`, { fix });
  } else {
    const isEmpty = issue.code === "too_small" && issue.origin !== "number" && issue.minimum === 1;
    place.lacks(`${name} ${isEmpty ? "cannot be empty" : issue.message}`);
  }
}

export function choicesOf(issue: Issue, written: string): string | undefined {
  const choices = issue.code === "invalid_value" ? issue.values : "options" in issue ? issue.options : undefined;
  return choices && suggest(written, choices.map(String));
}

type Written = NonNullable<TreeNode["value"]>;

function adviceOnShape(value: Written, shapes: readonly string[]): string | undefined {
  if (value instanceof Map && shapes.includes("text")) return 'Text that holds ": " or starts with { needs quotes.';
  if (value instanceof Map && shapes.includes("a list")) return 'Start each item with "- ".';
  if (typeof value === "string" && shapes.includes("a map") && /^\w+:[^\s/]/.test(value)) {
    return "Put a blank after the colon.";
  }
  return undefined;
}

/** Text is quoted only where it was to be one of a few words: elsewhere it can be a secret. */
function describe(value: Written, quote: boolean): string {
  if (typeof value === "string") return quote ? `"${value}"` : "this text";
  return value instanceof Map ? "a map" : "a list";
}
