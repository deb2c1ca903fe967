import { Node } from "@xmldom/xmldom";
import { library, type Context, type Expression, type NodeTest, type ParsedStep } from "./library.js";
import { outlineOf } from "./outline.js";

/** A name test. Without a prefix it matches in any namespace, and without a local name it matches every name. */
export interface Name {
  readonly prefix: string | undefined;
  readonly localName: string | undefined;
}

const BACKWARDS = new Set(["ancestor", "ancestor-or-self", "preceding", "preceding-sibling"]);

const SIBLINGS: Readonly<Record<string, "nextSibling" | "previousSibling">> = {
  "following-sibling": "nextSibling",
  "preceding-sibling": "previousSibling",
};

/** One step of a location path, such as `child::a[2]`. */
export class Step {
  readonly axis: string;
  readonly #name: Name | undefined;
  readonly #predicates: readonly Expression[];
  readonly #libraryStep: { axis: number; nodeTest: NodeTest };

  constructor({ axis, nodeTest, predicates }: ParsedStep, name: Name | undefined) {
    this.axis = library.Step.STEPNAMES[axis] ?? "";
    this.#name = name;
    this.#predicates = predicates;
    const passes = name === undefined ? (node: Node) => nodeTest.matches(node) : nameTest(name, this.axis);
    const matches = (node: Node): boolean => passes(node) && (this.axis === "namespace" || outlineOf(node).has(node));
    this.#libraryStep = { axis, nodeTest: { matches } };
  }

  /** Where this step leads from `nodes`, in document order and each node once. */
  from(nodes: readonly Node[], context: Context): readonly Node[] {
    const [first] = nodes;
    if (first === undefined) return nodes;
    if (nodes.length === 1 && !BACKWARDS.has(this.axis)) {
      return keepWhere(this.#predicates, this.candidates(first, context), context);
    }
    const found = new Set<Node>();
    for (const node of nodes) {
      for (const kept of keepWhere(this.#predicates, this.candidates(node, context, found), context)) found.add(kept);
    }
    return outlineOf(first).inDocumentOrder(found);
  }

  /** The nodes on the axis that pass the node test, nearest first. Some that `found` already has may be left out. */
  candidates(node: Node, context: Context, found?: ReadonlySet<Node>): readonly Node[] {
    const direction = SIBLINGS[this.axis];
    if (direction !== undefined) return this.#siblings(node, direction, found);
    if (this.axis === "child" && this.#name !== undefined) {
      const named = outlineOf(node).indexedChildren(node, this.#name.localName ?? "*");
      if (named !== undefined) return this.#name.prefix === undefined ? named : named.filter((n) => this.#matches(n));
    }
    return library.PathExpr.applyStep(this.#libraryStep, context, node);
  }

  /** Stops as early as it can: to walk a long list to its end from each of its items takes quadratic time. */
  #siblings(node: Node, direction: "nextSibling" | "previousSibling", found?: ReadonlySet<Node>): Node[] {
    const [predicate] = this.#predicates;
    const wanted = predicate instanceof library.XNumber ? predicate.numberValue() : Infinity;
    const siblings: Node[] = [];
    for (let next = node[direction]; next && siblings.length < wanted; next = next[direction]) {
      if (predicate === undefined && found?.has(next)) break;
      if (this.#matches(next)) siblings.push(next);
    }
    return siblings;
  }

  #matches(node: Node): boolean {
    return this.#libraryStep.nodeTest.matches(node);
  }
}

function nameTest({ prefix, localName }: Name, axis: string): (node: Node) => boolean {
  const type = axis === "attribute" ? Node.ATTRIBUTE_NODE : Node.ELEMENT_NODE;
  return (node) =>
    (node.nodeType === type || axis === "namespace") &&
    (localName === undefined || node.localName === localName) &&
    (prefix === undefined || outlineOf(node).isInNamespace(node, prefix));
}

/** Applies predicates in turn. A number stands for a position. */
export function keepWhere(predicates: readonly Expression[], nodes: readonly Node[], outer: Context): readonly Node[] {
  let kept = nodes;
  for (const predicate of predicates) {
    if (kept.length === 0) break;
    if (predicate instanceof library.XNumber) {
      const node = kept[predicate.numberValue() - 1];
      kept = node === undefined ? [] : [node];
      continue;
    }
    const context = outer.clone();
    context.contextSize = kept.length;
    kept = kept.filter((node, index) => {
      context.contextNode = node;
      context.contextPosition = index + 1;
      const value = predicate.evaluate(context);
      return value instanceof library.XNumber ? value.numberValue() === index + 1 : value.booleanValue();
    });
  }
  return kept;
}
