import type { CallError, RestCall, SoapCall, SoapUse } from "../pipeline/index.js";
import type { HttpReply } from "../rules/index.js";
import { TokenCache, sendRest } from "./auth/index.js";
import type * as Soap from "./soap/index.js";
import type { CallContext, Stored } from "./world.js";

type HttpOutcome = Stored<HttpReply> | CallError;

/** On first use, since most runs make no SOAP call. */
export function loadSoap(): Promise<typeof Soap> {
  return import("./soap/index.js");
}

/** Makes REST and SOAP calls. Those made through one Caller share tokens and WSDLs. */
export class Caller {
  readonly #tokens = new TokenCache();
  #soap: Promise<{ soap: typeof Soap; wsdls: Soap.WsdlCache }> | undefined;

  /** `announce` gets the request before it is sent. */
  send(call: RestCall | SoapCall, context: CallContext, announce: (request: RestCall) => void): Promise<HttpOutcome> {
    if (call.kind === "soap") return this.#sendSoap(call, context, announce);
    announce(call);
    return sendRest(call, context, this.#tokens);
  }

  /** Holds a call against its WSDL, where that is a file and no template stands in the way. */
  async checkSoap({ definition, place }: SoapUse, pluginFolder: string): Promise<void> {
    const { wsdl, service, port, operation, envelope, args = envelope === undefined ? {} : undefined } = definition;
    if (wsdl === undefined || wsdl.includes("{{")) return;
    const known = ![service, port, operation].some((text) => text?.includes("{{"));
    const call = known ? { wsdl, service, port, operation, args: args as SoapCall["args"] } : { wsdl };
    const { soap, wsdls } = await this.#loadSoap();
    for (const { path, refusal } of await soap.checkSoapCall(call, pluginFolder, wsdls)) {
      const at = place.at(...path);
      (path.length > 1 ? at.key : at).refuse(refusal);
    }
  }

  async #sendSoap(call: SoapCall, context: CallContext, announce: (request: RestCall) => void): Promise<HttpOutcome> {
    const { soap, wsdls } = await this.#loadSoap();
    const request = await soap.soapRequest(call, context, { tokens: this.#tokens, wsdls });
    if (request.kind === "error") return request;
    announce(request);
    const outcome = await sendRest(request, context, this.#tokens);
    return outcome.kind === "error" ? outcome : soap.withFault(outcome);
  }

  #loadSoap(): Promise<{ soap: typeof Soap; wsdls: Soap.WsdlCache }> {
    return (this.#soap ??= loadSoap().then((soap) => ({ soap, wsdls: new soap.WsdlCache() })));
  }
}
