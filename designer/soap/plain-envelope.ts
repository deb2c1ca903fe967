import { isMap, toList } from "../../runtime/definitions/index.js";
import { mapOf, textOf } from "../draft/data.js";
import type { Data } from "../text/index.js";

/** An envelope for a call whose WSDL is not at hand: the arguments in the order written, in no namespace. */
export function plainEnvelope(call: Data | undefined): string {
  const { operation, args, soapHeader } = mapOf(call);
  const header = textOf(soapHeader).trim();
  return [
    '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">',
    ...(header ? [`  <soap:Header>${header}</soap:Header>`] : []),
    "  <soap:Body>",
    ...linesOf(textOf(operation) || "Request", args ?? "", "    "),
    "  </soap:Body>",
    "</soap:Envelope>\n",
  ].join("\n");
}

function linesOf(name: string, value: Data, indent: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => linesOf(name, item, indent));
  if (value === null) return [`${indent}<${name} xsi:nil="true"/>`];
  const entries = Object.entries(isMap(value) ? value : { "#text": value });
  const attributes = entries.flatMap(([key, each]) =>
    key.startsWith("@") && each !== null ? [` ${key.slice(1)}="${escaped(each)}"`] : [],
  );
  const children = entries.filter(([key]) => !/^[@#]/.test(key));
  const open = `${indent}<${name}${attributes.join("")}>`;
  if (children.length === 0) return [`${open}${escaped(new Map(entries).get("#text"))}</${name}>`];
  const inner = children.flatMap(([key, each]) => toList(each).flatMap((item) => linesOf(key, item, `${indent}  `)));
  return [open, ...inner, `${indent}</${name}>`];
}

/** Templates stay as they are, with their quotes. */
function escaped(value: Data | undefined): string {
  const entities = new Map([
    ["&", "&amp;"],
    ["<", "&lt;"],
    [">", "&gt;"],
    ['"', "&quot;"],
  ]);
  return textOf(value).replace(/\{\{[^{}]*\}\}|[&<>"]/g, (found) => entities.get(found) ?? found);
}
