// These stand in for the library's paths and unions, which take quadratic time: it searches a whole set for each node
// that it adds, sorts by walking the DOM, and keeps duplicates between steps. Here a set is always an array in
// document order without duplicates, and is never changed once it is made.
import type { Node } from "@xmldom/xmldom";
import { library, type Context, type Expression, type NodeSet, type Value } from "./library.js";
import { outlineOf } from "./outline.js";
import { keepWhere, type Step } from "./step.js";

export abstract class NodeSetExpression implements Expression {
  abstract nodes(context: Context): readonly Node[];

  evaluate(context: Context): Value {
    return toNodeSet(this.nodes(context));
  }
}

export class Root extends NodeSetExpression {
  nodes(context: Context): readonly Node[] {
    return [outlineOf(context.contextNode).document];
  }
}

/** Steps from the nodes of `start`, or else from the context node. */
export class Location extends NodeSetExpression {
  readonly start: NodeSetExpression | undefined;
  readonly steps: readonly Step[];

  constructor(start: NodeSetExpression | undefined, steps: readonly Step[]) {
    super();
    this.start = start;
    this.steps = steps;
  }

  nodes(outer: Context): readonly Node[] {
    // The library's axes move the context node.
    const context = outer.clone();
    return this.steps.reduce(
      (nodes, step) => step.from(nodes, context),
      this.start?.nodes(outer) ?? [outer.contextNode],
    );
  }
}

/** A path from the root finds the same wherever it stands, so in a predicate it is followed once, not once a node. */
export class Remembered extends NodeSetExpression {
  readonly #path: NodeSetExpression;
  readonly #found = new WeakMap<Node, readonly Node[]>();

  constructor(path: NodeSetExpression) {
    super();
    this.#path = path;
  }

  nodes(context: Context): readonly Node[] {
    const { document } = outlineOf(context.contextNode);
    const nodes = this.#found.get(document) ?? this.#path.nodes(context);
    this.#found.set(document, nodes);
    return nodes;
  }
}

export class Filtered extends NodeSetExpression {
  readonly #set: NodeSetExpression;
  readonly #predicates: readonly Expression[];

  constructor(set: NodeSetExpression, predicates: readonly Expression[]) {
    super();
    this.#set = set;
    this.#predicates = predicates;
  }

  nodes(context: Context): readonly Node[] {
    return keepWhere(this.#predicates, this.#set.nodes(context), context);
  }
}

/** The nodes of all the sets. */
export class Union extends NodeSetExpression {
  readonly #sets: readonly Expression[];

  constructor(sets: readonly Expression[]) {
    super();
    this.#sets = sets;
  }

  nodes(context: Context): readonly Node[] {
    const nodes = this.#sets.flatMap((set) => (set.evaluate(context) as NodeSet).nodes);
    return outlineOf(context.contextNode).inDocumentOrder(new Set(nodes));
  }
}

/** The library's functions and operators want a set of its own kind. It is told that this one is sorted already. */
function toNodeSet(nodes: readonly Node[]): NodeSet {
  const sorted = { nodes, size: nodes.length, first: () => nodes[0] ?? null, toArray: () => nodes };
  return Object.assign(new library.XNodeSet(), sorted);
}
