// From an envelope back to arguments. Whether that loses anything is told by making an envelope of them again.
import type { Element } from "@xmldom/xmldom";
import { Refusal } from "../../runtime/definitions/index.js";
import { parseXml } from "../../runtime/rules/index.js";
import type { Data } from "../text/index.js";

const XSI = "http://www.w3.org/2001/XMLSchema-instance";
const XMLNS = "http://www.w3.org/2000/xmlns/";
const OF_SOAP = /^http:\/\/(schemas\.xmlsoap\.org\/soap\/|www\.w3\.org\/2003\/05\/soap-)/;

export interface Request {
  readonly args: Record<string, Data>;
  readonly soapHeader?: string;
}

/**
 * The likeliest first, or none for text that is no envelope. `names` are the operation's own fields, which tell an
 * argument from the element around the arguments.
 */
export function requestsIn(envelope: string, names: readonly string[]): Request[] {
  const parts = elementsOf(rootOf(envelope));
  const [header, body] = ["Header", "Body"].map((name) => parts.find(({ localName }) => localName === name));
  if (!body) return [];
  const soapHeader = elementsOf(header).map(String).join("\n") || undefined;
  const [first, ...others] = elementsOf(body);
  const isBare =
    !first || others.length > 0 || (names.includes(first.localName ?? "") && elementsOf(first).length === 0);
  // The encoded style names every type by itself, so types are tried without first.
  const requests = [false, true].map((withTypes): Request => {
    const value = valueOf(isBare ? body : first, withTypes);
    if (typeof value === "string") return { args: value.trim() === "" ? {} : { "#text": value }, soapHeader };
    return { args: value === null || Array.isArray(value) ? {} : value, soapHeader };
  });
  return JSON.stringify(requests[0]) === JSON.stringify(requests[1]) ? requests.slice(0, 1) : requests;
}

function valueOf(element: Element, withTypes: boolean): Data {
  if (/^(true|1)$/.test(element.getAttributeNS(XSI, "nil") ?? "")) return null;
  const children = elementsOf(element);
  const attributes = [...element.attributes].filter(({ namespaceURI }) => namespaceURI !== XMLNS);
  if (attributes.some(({ localName }) => localName === "arrayType"))
    return children.map((child) => valueOf(child, withTypes));

  const entries = new Map<string, Data>();
  for (const { namespaceURI, localName, name, value } of attributes) {
    if (namespaceURI !== XSI) {
      if (!OF_SOAP.test(namespaceURI ?? ""))
        entries.set(`@${name.startsWith("xml:") ? name : (localName ?? name)}`, value);
    } else if (withTypes && localName === "type") entries.set("@xsi:type", value.replace(/^(?!xsd?:)[^:]*:/, ""));
  }
  const text = element.textContent ?? "";
  if (children.length === 0 && entries.size === 0) return text;
  if (children.length === 0 && text !== "") entries.set("#text", text);
  for (const name of new Set(children.map(({ localName }) => localName ?? ""))) {
    const values = children.filter(({ localName }) => localName === name).map((child) => valueOf(child, withTypes));
    entries.set(name, values.length === 1 ? (values[0] ?? null) : values);
  }
  return Object.fromEntries(entries);
}

/** Whether they say the same, whatever their prefixes and indentation. A comment counts, and so does `|raw`. */
export function saySame(written: string, made: string): boolean {
  const [a, b] = [rootOf(written), rootOf(made)];
  const comments = (xml: string): number => xml.split("<!--").length;
  const pastes = (xml: string): number => xml.split(/\| *raw\b/).length;
  const body = /Body[\s>].*/s.exec(written)?.[0] ?? "";
  if (!a || !b || comments(written) !== comments(made) || pastes(body) > 1) return false;
  return JSON.stringify(essenceOf(a)) === JSON.stringify(essenceOf(b));
}

function essenceOf(element: Element): unknown {
  const children = elementsOf(element);
  const attributes = [...element.attributes]
    .filter(({ namespaceURI }) => namespaceURI !== XMLNS)
    .map(({ namespaceURI, localName, value }) => {
      const namesType = (namespaceURI === XSI && localName === "type") || localName === "arrayType";
      return JSON.stringify([namespaceURI, localName, namesType ? value.replace(/^[^:]*:/, "") : value]);
    });
  const texts = [...element.childNodes].filter(({ nodeType }) => nodeType === 3 || nodeType === 4);
  const text = texts.map(({ nodeValue }) => nodeValue).join("");
  const isEmptyHeader = (child: Element): boolean =>
    child.localName === "Header" && OF_SOAP.test(child.namespaceURI ?? "") && elementsOf(child).length === 0;
  return [
    element.namespaceURI ?? "",
    element.localName,
    attributes.sort(),
    children.length > 0 ? text.trim() : text,
    children.filter((child) => !isEmptyHeader(child)).map(essenceOf),
  ];
}

function rootOf(xml: string): Element | undefined {
  try {
    return parseXml(xml).documentElement ?? undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function elementsOf(parent: Element | undefined): Element[] {
  return [...(parent?.childNodes ?? [])].filter((node): node is Element => node.nodeType === 1);
}
