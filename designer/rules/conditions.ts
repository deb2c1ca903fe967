// The entries of a test. A selector is a key there, so it can come only once; a second one goes into `all`.
import type { Finding } from "../draft/finding.js";
import { listOf, mapOf } from "../draft/data.js";
import type { Data, Written } from "../text/index.js";
import { type SelectorKind, type Source, exampleOf } from "./selector.js";

export type Condition = readonly [key: string, value: Written];

export const PAST = {
  previous: {
    label: "the previous steps",
    results: { succeeded: "all succeeded", failed: "had a failure", any: "ended in any way" },
  },
  lastRun: {
    label: "the job's last run",
    results: { succeeded: "succeeded", failed: "failed", any: "ended in any way" },
  },
};

const COMPARISONS: Partial<Record<SelectorKind, Written>> = {
  exit: "0",
  status: "success",
  line: { contains: "" },
  body: { contains: "" },
  header: { exists: true },
};

/** `name` is one that a template can use. */
export function newCondition(kind: SelectorKind, source: Source, name = "run.id"): Condition {
  return [kind === "template" ? `{{${name}}}` : exampleOf(kind, source), COMPARISONS[kind] ?? ""];
}

/** Whether `key` is anywhere in `test`. */
export function mentions(test: Data | undefined, key: string): boolean {
  const { any, all, not } = mapOf(test);
  const inner = [...listOf(any), ...listOf(all), ...(not ? [not] : [])];
  return Object.hasOwn(mapOf(test), key) || inner.some((each) => mentions(each, key));
}

/** A selector and a comparison that is a scalar have one path, so only the column tells whose problem it is. */
export function pointsAtKey({ excerpt = "", column = 1 }: Finding, key: string): boolean {
  const start = excerpt.lastIndexOf(key, column);
  const end = start + key.length;
  return start >= 0 && column <= end && /^["']?\s*:/.test(excerpt.slice(end));
}
