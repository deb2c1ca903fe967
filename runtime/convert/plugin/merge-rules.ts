// Importers make one rule for each action. A person would write fewer.
import type { RuleDefinition } from "../../definitions/index.js";
import { namesIn, same } from "./data.js";
import { EXISTS, unite } from "./tests.js";

export function mergeRules(rules: readonly RuleDefinition[]): RuleDefinition[] {
  return mergeNeighbours(mergeNeighbours(mergeDecisions(rules)).map(withoutIdleTests));
}

/** To keep what is not there changes nothing, so a rule that only keeps it need not ask first. */
function withoutIdleTests(rule: RuleDefinition): RuleDefinition {
  const { when = {}, ...actions } = rule;
  const sources = Object.values(rule.keep ?? {}).map((keep) => (typeof keep === "string" ? keep : keep.from));
  // A test of `line` is what makes a rule run for each line.
  const isIdle = (selector: string): boolean =>
    selector !== "line" &&
    same(when[selector], EXISTS) &&
    same(Object.keys(actions), ["keep"]) &&
    sources.every((source) => source === selector);
  const needed = Object.entries(when).filter(([selector]) => !isIdle(selector));
  return needed.length === 0 ? actions : { ...rule, when: Object.fromEntries(needed) };
}

/** A rule that only decides, by the reply alone, does the same wherever it stands. */
function mergeDecisions(rules: readonly RuleDefinition[]): RuleDefinition[] {
  const merged: RuleDefinition[] = [];
  for (const rule of rules) {
    const unitedWith = (other: RuleDefinition): RuleDefinition["when"] =>
      other.then === rule.then && onlyDecides(other) && other.when && rule.when
        ? unite(other.when, rule.when)
        : undefined;
    const twin = onlyDecides(rule) ? merged.find(unitedWith) : undefined;
    if (twin) twin.when = unitedWith(twin);
    else merged.push({ ...rule });
  }
  return merged;
}

function onlyDecides(rule: RuleDefinition): boolean {
  return Object.keys(rule).every((key) => key === "when" || key === "then") && namesIn(rule).length === 0;
}

function mergeNeighbours(rules: readonly RuleDefinition[]): RuleDefinition[] {
  const merged: RuleDefinition[] = [];
  for (const rule of rules) {
    const last = merged.at(-1);
    if (!last || !canFollowInOneRule(last, rule)) merged.push(rule);
    else merged[merged.length - 1] = { ...last, ...rule, ...(last.keep && { keep: { ...last.keep, ...rule.keep } }) };
  }
  return merged;
}

function canFollowInOneRule(first: RuleDefinition, second: RuleDefinition): boolean {
  const kept = Object.keys(first.keep ?? {});
  const touched = [...namesIn(second), ...Object.keys(second.keep ?? {})];
  const clashes = (["then", "print"] as const).some((key) => first[key] !== undefined && second[key] !== undefined);
  // Within a rule, `keep` comes first. What `first` does after that must not see what `second` keeps.
  const overtakes = first.save !== undefined || (first.print !== undefined && second.then === undefined);
  const feedsBack = namesIn(first).some((name) => name in (second.keep ?? {}));
  return (
    same(first.when, second.when) &&
    !clashes &&
    !overtakes &&
    !feedsBack &&
    !touched.some((name) => kept.includes(name))
  );
}
