// Has the soap package write a request. It gets a WSDL with nothing to import and a client that sends nothing.
import type { IHttpClient, IOptions, SoapMethod } from "soap";
import { escapeXml } from "../../expressions/index.js";
import type { XmlNode } from "./payload.js";
import type { SoapVersion } from "./version.js";

/** One operation that takes any elements: ours already have their namespaces and their order. */
const ANY_REQUEST = `<?xml version="1.0"?>
<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap/">
  <message name="Request"/>
  <portType name="Type"><operation name="send"><input message="Request"/></operation></portType>
  <binding name="Binding" type="Type">
    <soap:binding style="document" transport="http://schemas.xmlsoap.org/soap/http"/>
    <operation name="send"/>
  </binding>
  <service name="Service"><port name="Port" binding="Binding"/></service>
</definitions>`;

export async function writeEnvelope(version: SoapVersion, body: readonly XmlNode[], header?: string): Promise<string> {
  const { createClientAsync } = await import("soap");
  let envelope = "";
  const request = (_url: string, xml: string): void => void (envelope = xml);
  const options: IOptions = {
    httpClient: { request } as unknown as IHttpClient,
    disableCache: true,
    forceSoap12Headers: version === "1.2",
    attributesKey: "$attributes",
    // Its own escaping passes any text that looks like a CDATA section.
    escapeXML: false,
  };
  const client = await createClientAsync(ANY_REQUEST, options);
  if (header) client.addSoapHeader(header);
  (client.send as SoapMethod)(byName(body), () => undefined, { overrideBaseElement: true });
  return envelope;
}

/** A leading colon means "exactly this name", and keeps it from being taken for one of the package's own keys. */
function byName(nodes: readonly XmlNode[]): Record<string, object[]> {
  const elements: Record<string, object[]> = {};
  for (const { name, attributes, content } of nodes) {
    (elements[`:${name}`] ??= []).push({
      $attributes: Object.fromEntries(attributes.map(([key, text]) => [attributeKey(key), attributeValue(text)])),
      ...(typeof content === "string" ? { $xml: escapeXml(content) } : byName(content)),
    });
  }
  return elements;
}

/** `xsi_type` is an instruction to the package. XML allows a space before the equals sign. */
function attributeKey(name: string): string {
  return name === "xsi_type" ? `${name} ` : name;
}

/** The package escapes an attribute's string whatever its options say, but writes any other object as it is. */
function attributeValue(text: string): object {
  return { toString: () => escapeXml(text, "attribute") };
}
