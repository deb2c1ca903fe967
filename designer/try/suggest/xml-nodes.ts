import type { Attr, Element, Node } from "@xmldom/xmldom";
import { Refusal } from "../../../runtime/definitions/index.js";
import { parseXml } from "../../../runtime/rules/index.js";
import { type ReplyNode, idOf, once } from "./reply-node.js";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XMLNS = "http://www.w3.org/2000/xmlns/";
const SPELLABLE = /^[\p{L}_][\p{L}\p{M}\p{N}_.-]*$/u;

type Steps = Pick<ReplyNode, "step" | "everyStep" | "foundBy">;
type Place = Pick<ReplyNode, "parent" | "id" | "isInner">;

/** Throws a Refusal if `text` is not XML. */
export function xmlTree(text: string): ReplyNode {
  return rootNode(parseXml(text).documentElement as Element, { id: "0" }, text);
}

/** Makes the root of the XML that `text` is, if it is some. The engine reads one such level, and no more. */
export function innerXml(text: string, holder: Place): ((place: Place) => ReplyNode) | undefined {
  if (!text.trimStart().startsWith("<")) return undefined;
  for (let outer: Place | undefined = holder; outer; outer = outer.parent) if (outer.isInner) return undefined;
  try {
    const root = parseXml(text).documentElement as Element;
    return (place) => rootNode(root, { ...place, isInner: true }, text);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function rootNode(root: Element, place: Place, source: string): ReplyNode {
  return elementNode(root, { ...place, ...stepsOf(root, [root], source) }, source);
}

function elementNode(element: Element, position: Steps & Place, source: string): ReplyNode {
  const attributes = [...element.attributes].filter(({ namespaceURI }) => namespaceURI !== XMLNS);
  const elements = [...element.childNodes].filter(isElement);
  const namesakes = new Map<string | null, Element[]>();
  for (const each of elements) {
    if (!namesakes.get(each.localName)?.push(each)) namesakes.set(each.localName, [each]);
  }
  const isNil = ["true", "1"].includes(element.getAttributeNS(XSI, "nil")?.trim() ?? "");
  const text = isNil || elements.length > 0 ? undefined : (element.textContent ?? "");
  const kind = elements.length > 0 ? "element" : isNil ? "null" : "string";
  const inner = innerXml(text ?? "", position);
  const child = once((index) => {
    const place = { parent: node, id: idOf(node, index) };
    const attribute = attributes[index];
    if (attribute) return attributeNode(attribute, attributes, place);
    if (inner) return inner(place);
    const own = elements[index - attributes.length] as Element;
    return elementNode(own, { ...place, ...stepsOf(own, namesakes.get(own.localName) ?? [], source) }, source);
  });
  const size = attributes.length + (inner ? 1 : elements.length);
  const node: ReplyNode = {
    ...position,
    label: element.nodeName,
    name: element.localName ?? "",
    kind,
    text,
    size,
    child,
  };
  return node;
}

function attributeNode(attribute: Attr, all: readonly Attr[], place: Place): ReplyNode {
  const { localName, nodeName, value } = attribute;
  const name = localName ?? "";
  const foundBy = [`/@${name}`, `/@*[name()='${nodeName}']`] as const;
  const isAlone = SPELLABLE.test(name) && all.every((other) => other === attribute || other.localName !== name);
  const step = foundBy[isAlone ? 0 : 1];
  const node: ReplyNode = {
    ...place,
    label: `@${nodeName}`,
    name,
    kind: "string",
    text: value,
    step,
    foundBy,
    size: 0,
    child: () => node,
  };
  return node;
}

/** A bare name fits any namespace, and outlasts a change of prefixes. A prefix is written only to tell namesakes apart. */
function stepsOf(element: Element, namesakes: readonly Element[], source: string): Steps {
  const { localName, nodeName, prefix, namespaceURI } = element;
  const isSpellable = nodeName.split(":").every((part) => SPELLABLE.test(part));
  const bare = isSpellable ? `/${localName ?? ""}` : `/*[local-name()='${localName ?? ""}']`;
  const kin = namesakes.filter((other) => other.namespaceURI === namespaceURI);
  const byPrefix = isSpellable && kin.length < namesakes.length && prefix !== null && isBoundOnce(prefix, source);
  const [every, group] = byPrefix ? [`/${nodeName}`, kin] : [bare, namesakes];
  const foundBy = [bare, `/${nodeName}`];
  if (group.length === 1) return { step: every, foundBy };
  return { step: `${every}[${group.indexOf(element) + 1}]`, everyStep: every, foundBy };
}

/** To the engine, a prefix means all that it is bound to anywhere in the reply. */
function isBoundOnce(prefix: string, source: string): boolean {
  const bindings = [...source.matchAll(/xmlns:([^\s=]+)\s*=\s*(["'])(.*?)\2/gs)].filter(([, each]) => each === prefix);
  return new Set(bindings.map(([, , , namespace]) => namespace)).size === 1;
}

function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}
