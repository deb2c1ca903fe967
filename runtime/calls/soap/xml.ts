import type { Element } from "@xmldom/xmldom";
import { Refusal } from "../../definitions/index.js";
import { parseXml } from "../../rules/index.js";
import { asRefusal } from "./refusals.js";

export const NAMESPACES = {
  wsdl: "http://schemas.xmlsoap.org/wsdl/",
  schema: "http://www.w3.org/2001/XMLSchema",
  encoding: "http://schemas.xmlsoap.org/soap/encoding/",
  xml: "http://www.w3.org/XML/1998/namespace",
} as const;

/** A name with its namespace, which is empty if it has none. */
export interface QName {
  readonly namespace: string;
  readonly local: string;
}

/** The root element of `text`. A refusal speaks of "it", because not every text here is a reply. */
export function parseRoot(text: string): Element {
  try {
    return parseXml(text).documentElement as Element;
  } catch (error) {
    throw new Refusal(asRefusal(error).message.replace(/^the reply/, "it"));
  }
}

/** The child elements of `parent`: all, or those with one of these local names. */
export function children(parent: Element | undefined, ...names: string[]): Element[] {
  const found: Element[] = [];
  for (let node = parent?.firstChild; node; node = node.nextSibling) {
    if (node.nodeType !== node.ELEMENT_NODE) continue;
    if (names.length === 0 || names.includes(node.localName ?? "")) found.push(node as Element);
  }
  return found;
}

export function child(parent: Element | undefined, ...names: string[]): Element | undefined {
  return children(parent, ...names)[0];
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return element?.getAttribute(name)?.trim();
}

export function nameOf(element: Element): string {
  return attribute(element, "name") ?? "";
}

/** What an attribute such as `type="tns:Order"` refers to. */
export function reference(element: Element, name: string): QName | undefined {
  const written = attribute(element, name);
  return written === undefined ? undefined : resolveName(written, element);
}

export function resolveName(written: string, scope: Element): QName {
  const colon = written.indexOf(":");
  const prefix = written.slice(0, Math.max(colon, 0));
  const namespace = prefix === "xml" ? NAMESPACES.xml : (scope.lookupNamespaceURI(prefix) ?? "");
  return { namespace, local: written.slice(colon + 1) };
}

export function sameName(a: QName | undefined, b: QName): boolean {
  return a?.local === b.local && a.namespace === b.namespace;
}

/** Definitions by name. Hand-written WSDLs often get a prefix wrong, so the local name serves where the full one fails. */
export class NameTable<T extends { readonly name: QName }> {
  readonly #byLocalName = new Map<string, T[]>();

  add(definition: T): void {
    const { local } = definition.name;
    this.#byLocalName.set(local, [...(this.#byLocalName.get(local) ?? []), definition]);
  }

  find(name: QName): T | undefined {
    const namesakes = this.#byLocalName.get(name.local);
    return namesakes?.find((definition) => sameName(definition.name, name)) ?? namesakes?.[0];
  }

  all(): T[] {
    return [...this.#byLocalName.values()].flat();
  }
}
