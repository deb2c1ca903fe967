import { Element, NAMESPACE, Node, Text, type Attr, type Document } from "@xmldom/xmldom";

/** Up to this many children, a look at each is cheaper than an index. */
const FEW_CHILDREN = 16;

const outlines = new WeakMap<Node, Outline>();

/** The outline of the document that `node` is part of. */
export function outlineOf(node: Node): Outline {
  const document = node.ownerDocument ?? (node as Document);
  let outline = outlines.get(document);
  if (outline === undefined) outlines.set(document, (outline = new Outline(document)));
  return outline;
}

/** What searches need to know about a document, gathered in one pass so that none of them has to ask the DOM. */
export class Outline {
  readonly document: Document;
  readonly #order = new Map<Node, number>();
  readonly #namespaces = new Map<string, Set<string>>([["xml", new Set([NAMESPACE.XML])]]);
  readonly #childrenByName = new Map<Node, Map<string | null, Node[]>>();

  constructor(document: Document) {
    this.document = document;
    this.#visit(document);
  }

  /** Whether XPath sees `node`. The DOM also has nodes for declarations, and several for one run of text. */
  has(node: Node): boolean {
    return this.#order.has(node);
  }

  /** Whether the document anywhere binds `prefix` to the namespace of `node`. */
  isInNamespace(node: Node, prefix: string): boolean {
    return this.#namespaces.get(prefix)?.has(node.namespaceURI ?? "") ?? false;
  }

  inDocumentOrder(nodes: Iterable<Node>): Node[] {
    // The nodes of the namespace axis are made on demand, and come right after their element.
    const rank = (node: Node): number => this.#order.get(node) ?? rank(parentOf(node) ?? this.document) + 0.5;
    return [...nodes].sort((a, b) => rank(a) - rank(b));
  }

  /** The child elements of that name, or all for `*`, if `parent` has so many children that an index pays. */
  indexedChildren(parent: Node, localName: string): readonly Node[] | undefined {
    if (parent.firstChild === null || parent.childNodes.length <= FEW_CHILDREN) return undefined;
    let byName = this.#childrenByName.get(parent);
    if (byName === undefined) this.#childrenByName.set(parent, (byName = groupChildren(parent)));
    return byName.get(localName) ?? [];
  }

  #visit(node: Node): void {
    this.#order.set(node, this.#order.size);
    if (node instanceof Element) {
      for (const attribute of node.attributes) {
        if (attribute.namespaceURI !== NAMESPACE.XMLNS) this.#order.set(attribute, this.#order.size);
        else if (attribute.prefix !== null) this.#declare(attribute.localName ?? "", attribute.value);
      }
    }
    for (let child = node.firstChild; child !== null; child = child.nextSibling) {
      if (node === this.document && isProlog(child)) continue;
      this.#visit(child);
      if (child instanceof Text) child = joinText(child);
    }
  }

  #declare(prefix: string, namespace: string): void {
    this.#namespaces.set(prefix, (this.#namespaces.get(prefix) ?? new Set<string>()).add(namespace));
  }
}

/** The parent as XPath means it: an attribute has one too. */
export function parentOf(node: Node): Node | null {
  return node.parentNode ?? (node as Partial<Attr>).ownerElement ?? null;
}

function isProlog(node: Node): boolean {
  if (node.nodeType === Node.PROCESSING_INSTRUCTION_NODE) return node.nodeName === "xml";
  return node instanceof Text || node.nodeType === Node.DOCUMENT_TYPE_NODE;
}

/** Moves a run of text and CDATA into its first node, and gives the last. Removing the rest would be quadratic. */
function joinText(first: Text): Text {
  let last = first;
  while (last.nextSibling instanceof Text) {
    last = last.nextSibling;
    first.appendData(last.data);
    last.deleteData(0, last.length);
  }
  return last;
}

function groupChildren(parent: Node): Map<string | null, Node[]> {
  const all: Node[] = [];
  const byName = new Map<string | null, Node[]>([["*", all]]);
  for (let child = parent.firstChild; child !== null; child = child.nextSibling) {
    if (!(child instanceof Element)) continue;
    all.push(child);
    const group = byName.get(child.localName);
    if (group === undefined) byName.set(child.localName, [child]);
    else group.push(child);
  }
  return byName;
}
