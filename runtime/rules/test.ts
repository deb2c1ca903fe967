import type { ComparisonDefinition, PastResult, Place, TestDefinition } from "../definitions/index.js";
import { type Comparison, compileComparison, fits } from "./comparison.js";
import type { RuleContext } from "./context.js";
import type { Element, Hit } from "./hit.js";
import { type Focus, type Selector, compileSelector, select } from "./selector.js";

export type Test =
  | { readonly kind: "all" | "any"; readonly tests: readonly Test[] }
  | { readonly kind: "not"; readonly test: Test }
  | { readonly kind: "previous" | "lastRun"; readonly result: PastResult }
  | Leaf;

interface Leaf {
  readonly kind: "compare";
  readonly selector: Selector;
  readonly comparison: Comparison;
}

export function compileTest(definition: TestDefinition, place: Place, context: RuleContext): Test {
  // In the order written, so that an earlier condition can guard a later one.
  const tests = place.entries().flatMap(([key, at]): Test[] => {
    if (key === "all" || key === "any") {
      return [{ kind: key, tests: (definition[key] ?? []).map((test, i) => compileTest(test, at.at(i), context)) }];
    }
    if (key === "not") return [{ kind: key, test: compileTest(definition.not ?? {}, at, context) }];
    if (key === "previous" || key === "lastRun") {
      if (context.reply !== "none") at.key.error(`"${key}" belongs in a step's "if"`);
      return [{ kind: key, result: definition[key] ?? "any" }];
    }
    const selector = compileSelector(key, at.key, context);
    const comparison = compileComparison(definition[key] as ComparisonDefinition, at, context, selector?.kind);
    if (selector?.kind === "path" && at.node.plain && at.node.value === "null") {
      at.warn('this compares with the text "null"', { fix: "To test for a null value, write { exists: false }." });
    }
    return selector ? [{ kind: "compare", selector, comparison }] : [];
  });
  if (place.entries().length === 0) place.lacks("this test is empty");
  return tests.length === 1 && tests[0] ? tests[0] : { kind: "all", tests };
}

/** The conditions of `test`, without the nodes that combine them. */
export function conditionsOf(test: Test | undefined): Test[] {
  if (!test) return [];
  if (test.kind === "not") return conditionsOf(test.test);
  return "tests" in test ? test.tests.flatMap(conditionsOf) : [test];
}

export function selectorsOf(test: Test | undefined): Selector[] {
  return conditionsOf(test).flatMap((condition) => (condition.kind === "compare" ? [condition.selector] : []));
}

/** One way in which a test holds. */
export interface Match extends Focus {
  /** The values that decided it. */
  readonly evidence: readonly { readonly selector: Selector; readonly hit?: Hit }[];
}

export type Past = Readonly<Partial<Record<"previous" | "lastRun", "succeeded" | "failed">>>;

/** The hits of a condition that satisfy its comparison. */
interface Fitting {
  readonly hits: readonly Hit[];
  /** Whether they were picked from several, as the items of a list are. */
  readonly ofSeveral: boolean;
  /** Set once each of them has been tried in vain, with the line for which that was. */
  exhaustedAt?: Pick<Focus, "line">;
}

/** Holds tests against one reply. */
export class Matcher {
  readonly #everyElement: boolean;
  readonly #past: Past;
  #remembered: Map<Leaf, Fitting> | undefined;

  /** `everyElement` tries each element that fits, not just the first, for the sake of those related to it. */
  constructor(everyElement: boolean, past: Past = {}) {
    this.#everyElement = everyElement;
    this.#past = past;
  }

  /** Calls `accept` for each match in turn until it gives true, and tells whether it did. */
  search(test: Test, from: Match, accept: (match: Match) => boolean): boolean {
    switch (test.kind) {
      case "all":
        return this.#searchAll(test.tests, 0, from, accept);
      case "any":
        return test.tests.some((option) => this.search(option, from, accept));
      case "not":
        return !this.search(test.test, from, () => true) && accept(from);
      case "previous":
      case "lastRun":
        return (test.result === "any" || test.result === this.#past[test.kind]) && accept(from);
      case "compare":
        return this.#searchLeaf(test, from, accept);
    }
  }

  #searchAll(tests: readonly Test[], index: number, from: Match, accept: (match: Match) => boolean): boolean {
    const test = tests[index];
    return test ? this.search(test, from, (match) => this.#searchAll(tests, index + 1, match, accept)) : accept(from);
  }

  #searchLeaf(leaf: Leaf, from: Match, accept: (match: Match) => boolean): boolean {
    const { selector, comparison } = leaf;
    const fitting = this.#fitting(leaf, from);
    const { hits, ofSeveral, exhaustedAt } = fitting;
    if (comparison.wantsNone)
      return hits.length === 0 && accept({ ...from, evidence: [...from.evidence, { selector }] });
    if (exhaustedAt && exhaustedAt.line === from.line) return false;
    // An item of a list that lacks a related value must not borrow one from an element that an earlier path matched.
    const behind = ofSeveral ? [] : from.elements;
    const accepted = hits.some((hit) =>
      accept({
        ...from,
        elements: selector.kind === "path" ? [hit as Element, ...behind] : from.elements,
        evidence: [...from.evidence, { selector, hit }],
      }),
    );
    // So what follows cannot see those elements, and to try it again for each of them would only be quadratic.
    if (!accepted && ofSeveral && selector.kind === "path") fitting.exhaustedAt = from;
    return accepted;
  }

  #fitting(leaf: Leaf, focus: Focus): Fitting {
    const { selector, comparison } = leaf;
    const known = this.#remembered?.get(leaf);
    if (known) return known;
    const hits: Hit[] = [];
    let count = 0;
    for (const hit of select(selector, focus)) {
      count++;
      if (!fits(comparison, hit, focus.scope)) continue;
      hits.push(hit);
      if (!this.#everyElement || selector.kind !== "path") break;
    }
    const fitting = { hits, ofSeveral: count > 1 };
    // A condition on the whole reply comes up again for each line and element. Reading it anew would be quadratic.
    const recurs = this.#everyElement || focus.line !== undefined;
    if (recurs && (selector.kind === "path" || selector.kind === "body"))
      (this.#remembered ??= new Map()).set(leaf, fitting);
    return fitting;
  }
}

/** Whether a step's condition holds. */
export function holds(test: Test, scope: Focus["scope"], past: Past): boolean {
  return new Matcher(false, past).search(test, { scope, elements: [], evidence: [] }, () => true);
}
