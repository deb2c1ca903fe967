// Combining tests into the shortest test that says the same.
import { type TestDefinition, isMap, toList } from "../../definitions/index.js";
import { same } from "./data.js";

export const EXISTS = { exists: true } as const;

const NOT_COMPARISONS = ["any", "all", "not", "previous", "lastRun"];

/** An empty test always holds. */
export function allOf(...tests: readonly TestDefinition[]): TestDefinition {
  const merged = new Map<string, TestDefinition[string]>();
  const more: TestDefinition[] = [];
  for (const [key, value] of tests.flatMap((test) => Object.entries(test))) {
    const earlier = merged.get(key);
    if (key === "all") more.push(...(value as TestDefinition[]));
    else if (earlier === undefined || same(earlier, EXISTS)) merged.set(key, value);
    else if (!same(value, earlier) && !same(value, EXISTS)) more.push({ [key]: value });
  }
  return { ...Object.fromEntries(merged), ...(more.length > 0 && { all: more }) };
}

export function anyOf(...tests: readonly TestDefinition[]): TestDefinition {
  if (tests.some((test) => Object.keys(test).length === 0)) return {};
  const options: TestDefinition[] = [];
  for (const test of tests) {
    const last = options.at(-1);
    const united = last && unite(last, test);
    if (united) options[options.length - 1] = united;
    else options.push(test);
  }
  return options.length > 1 ? { any: options } : (options[0] ?? {});
}

/** One test for "`a` or `b`", if they differ at most in the values that one selector is to equal. */
export function unite(a: TestDefinition, b: TestDefinition): TestDefinition | undefined {
  if (!same(Object.keys(a), Object.keys(b))) return undefined;
  const [key, another] = Object.keys(a).filter((each) => !same(a[each], b[each]));
  if (key === undefined) return a;
  if (another !== undefined || NOT_COMPARISONS.includes(key) || isMap(a[key]) || isMap(b[key])) return undefined;
  const values = [a, b].flatMap((test) => toList(test[key] as string | string[]));
  const [only = "", ...others] = new Set(values);
  return { ...a, [key]: others.length === 0 ? only : [only, ...others] };
}
