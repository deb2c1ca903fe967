import { Element as DomElement, type Node } from "@xmldom/xmldom";
import type { Piece } from "../../expressions/index.js";
import type { Element } from "../hit.js";
import { cached } from "../cache.js";
import { compileXPath } from "./compile.js";
import { library, type Context, type Expression } from "./library.js";
import { Location, NodeSetExpression } from "./node-sets.js";
import { outlineOf, parentOf } from "./outline.js";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";

const compile = cached(compileXPath);

/** A new context costs more than most searches, so each is a clone of this one. */
let blankContext: Context | undefined;

export class XmlElement implements Element {
  readonly #node: Node;
  #text: string | undefined;

  /** `text` is given for a computed value, whose related paths start where the computation did. */
  constructor(node: Node, text?: string) {
    this.#node = node;
    this.#text = text;
  }

  get text(): string {
    return (this.#text ??= new library.XNodeSet().stringForNode(this.#node));
  }

  select(path: readonly Piece[]): Element[] {
    const { expression, isRelated } = compile(path);
    const context = contextAt(isRelated ? relatedStart(expression, this.#node) : outlineOf(this.#node).document);
    if (!(expression instanceof NodeSetExpression)) {
      return [new XmlElement(this.#node, expression.evaluate(context).stringValue())];
    }
    return expression
      .nodes(context)
      .filter((node) => !isNil(node))
      .map((node) => new XmlElement(node));
  }
}

/** A child, else a sibling. A child that is nil is still a child: no other element's value stands in for it. */
function relatedStart(expression: Expression, node: Node): Node {
  const [dot, step] = expression instanceof Location ? expression.steps : [];
  if (dot?.axis !== "self" || step === undefined) return node;
  const element = node instanceof DomElement ? node : (parentOf(node) ?? node);
  if (step.axis !== "child" && step.axis !== "attribute") return element;
  return step.candidates(element, contextAt(element)).length > 0 ? element : (parentOf(element) ?? element);
}

function contextAt(node: Node): Context {
  const context = (blankContext ??= new library.XPathContext()).clone();
  context.expressionContextNode = context.contextNode = node;
  context.contextPosition = context.contextSize = 1;
  return context;
}

function isNil(node: Node): boolean {
  const nil = node instanceof DomElement ? node.getAttributeNS(XSI, "nil")?.trim() : undefined;
  return nil === "true" || nil === "1";
}
