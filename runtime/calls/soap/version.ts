import type { Element } from "@xmldom/xmldom";

export type SoapVersion = "1.1" | "1.2";

const ENVELOPES = new Map<string | null, SoapVersion>([
  ["http://schemas.xmlsoap.org/soap/envelope/", "1.1"],
  ["http://www.w3.org/2003/05/soap-envelope", "1.2"],
]);

const BINDINGS = new Map<string | null, SoapVersion>([
  ["http://schemas.xmlsoap.org/wsdl/soap/", "1.1"],
  ["http://schemas.xmlsoap.org/wsdl/soap12/", "1.2"],
]);

/** Undefined if `root` is no SOAP envelope. */
export function envelopeVersion(root: Element): SoapVersion | undefined {
  return root.localName === "Envelope" ? ENVELOPES.get(root.namespaceURI) : undefined;
}

/** Undefined if this element of a WSDL's binding belongs to another protocol. */
export function bindingVersion(extension: Element): SoapVersion | undefined {
  return BINDINGS.get(extension.namespaceURI);
}
