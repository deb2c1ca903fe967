import type { Position, Problem } from "./problem.js";
import { Refusal } from "./refusal.js";
import type { Source, Span } from "./source.js";
import { type TreeNode, childOf } from "./tree.js";

export interface Advice {
  readonly fix?: string;
  /** The text within the value to point at. */
  readonly culprit?: string;
}

/** A cursor in a document, for reporting problems where they are. */
export class Place {
  readonly source: Source;
  readonly node: TreeNode;
  readonly #span: Span;

  constructor(source: Source, node: TreeNode, span?: Span) {
    this.source = source;
    this.node = node;
    const isText = typeof node.value === "string";
    this.#span = span ?? (isText ? node : (node.key ?? { start: node.start, end: node.start + 1 }));
  }

  /** The place of a descendant, or of the nearest ancestor of it that exists. */
  at(...path: readonly PropertyKey[]): Place {
    let node = this.node;
    for (const key of path) {
      const child = childOf(node, key);
      if (!child) break;
      node = child;
    }
    return new Place(this.source, node);
  }

  /** The place of this value's key. */
  get key(): Place {
    return new Place(this.source, this.node, this.node.key);
  }

  get position(): Position {
    return this.source.position(this.#span.start);
  }

  /** A map's entries, in the order written. */
  entries(): [string, Place][] {
    const { value } = this.node;
    return value instanceof Map ? Array.from(value, ([key, node]) => [key, new Place(this.source, node)]) : [];
  }

  items(): Place[] {
    const { value } = this.node;
    return Array.isArray(value) ? value.map((node) => new Place(this.source, node)) : [];
  }

  /** The entries or items that were reported as wrong and taken out. */
  removed(): [string, Place][] {
    return Array.from(this.node.removed ?? [], ([key, node]) => [key, new Place(this.source, node)]);
  }

  problem(severity: Problem["severity"], message: string, { fix, culprit }: Advice = {}): Problem {
    const { start, end } = this.#span;
    const offset = culprit ? this.source.text.slice(start, end).indexOf(culprit) : -1;
    const span = culprit && offset >= 0 ? { start: start + offset, end: start + offset + culprit.length } : this.#span;
    return this.source.problem(severity, span, message, fix);
  }

  error(message: string, advice?: Advice): void {
    this.source.problems.push(this.problem("error", message, advice));
  }

  warn(message: string, advice?: Advice): void {
    this.source.problems.push(this.problem("warning", message, advice));
  }

  /** Reports that something is missing here, unless it was written and has been reported as wrong. */
  lacks(message: string, advice?: Advice): void {
    if (!this.node.removed) this.error(message, advice);
  }

  refuse(refusal: Refusal): void {
    this.error(refusal.message, refusal);
  }

  /** The result of `action`; or undefined, with its Refusal reported here. */
  attempt<T>(action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.refuse(error);
      return undefined;
    }
  }
}
