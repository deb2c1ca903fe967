import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { TokenCache } from "../../../runtime/calls/auth/index.js";
import { WsdlCache, soapRequest } from "../../../runtime/calls/soap/index.js";
import { callContext } from "../../support/call-context.js";

export const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
export const SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/";
export const SOAP_12 = "http://www.w3.org/2003/05/soap-envelope";

export const fixture = (name) => readFileSync(join(FIXTURES, name), "utf8");

export const envelope = (body, namespace = SOAP_11) =>
  `<e:Envelope xmlns:e="${namespace}"><e:Body>${body}</e:Body></e:Envelope>`;

/** A WSDL that has nothing but an import. */
export const importing = (location) =>
  `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/"><import location="${location}"/></definitions>`;

/** The request that a SOAP call with these keys means, for a plug-in among the fixtures. */
export function request(keys, { wsdls = new WsdlCache(), ...overrides } = {}) {
  const call = { kind: "soap", headers: [], timeout: 30_000, use: "whole", ...keys };
  const context = callContext({ folder: FIXTURES, ...overrides });
  return soapRequest(call, context, { tokens: new TokenCache(), wsdls });
}

/** What the request's Body holds, without the declarations of prefixes. */
export async function bodyOf(keys) {
  const made = await request(keys);
  if (made.kind === "error") throw new Error(made.message);
  return /<soap:Body>(.*)<\/soap:Body>/s.exec(made.body.text)[1].replace(/ xmlns:jw\d+="[^"]*"/g, "");
}

export const refused = (message) => ({ kind: "error", delivery: "final", message });
